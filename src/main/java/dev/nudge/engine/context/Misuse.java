package dev.nudge.engine.context;

import dev.nudge.Metric;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.NetworkSpec;
import java.util.stream.Collectors;

/** The words for rules that a PE can break, kept out of the hot methods that check them. */
final class Misuse {
    private static final int MOST_NAMED = 12;

    private Misuse() {}

    static IllegalArgumentException of(String verb, LinkSpec<?> link, String fault) {
        return new IllegalArgumentException("it " + verb + " " + link.description() + ", which "
                + (link.isRetired() ? "belongs to an earlier phase or run" : fault));
    }

    static IllegalArgumentException of(String verb, Metric metric, String fault) {
        return new IllegalArgumentException("it called " + verb + " on \"" + metric.name() + "\", which " + fault);
    }

    static IllegalArgumentException of(NetworkSpec<?> network, int pe, int address) {
        if (network.hasMember(pe)) {
            return new IllegalArgumentException("it sent to address " + address + " on " + network.description()
                    + ", whose addresses run from 0 to " + (network.addresses() - 1));
        }
        return new IllegalArgumentException("it used " + network.description() + ", which "
                + (network.size() == 0 ? "belongs to an earlier phase or run" : "it is not a member of"));
    }

    /** Explains a failed cast if it is that of a primitive payload, which is boxed whatever the handler's type. */
    static RuntimeException explain(ClassCastException cast, Envelope<?> message) {
        Object payload = message.payload();
        boolean primitive = payload instanceof Long || payload instanceof Double;
        if (!primitive
                || !String.valueOf(cast.getMessage())
                        .startsWith("class " + payload.getClass().getName() + " ")) {
            return cast;
        }
        IllegalArgumentException explained = new IllegalArgumentException(
                payload instanceof Long
                        ? "the payload " + payload
                                + " is a long, as every whole number given to timer is; read it with longValue(), or make the handler's type Long"
                        : "the payload " + payload
                                + " is a double; read it with doubleValue(), or make the handler's type Double",
                cast);
        explained.setStackTrace(cast.getStackTrace());
        return explained;
    }

    static IllegalArgumentException noLinks() {
        return new IllegalArgumentException("readAny needs at least one link, or a timeout");
    }

    static IllegalStateException samplingInHandler() {
        return new IllegalStateException("it sampled, but its PE is a handler; only a process can have sampled links");
    }

    static IllegalStateException tooManySends() {
        return new IllegalStateException("it passed the limit of " + Event.MOST_SENDS + " messages and timers per PE");
    }

    static IllegalStateException endlessCycle(Run run) {
        String names = run.spinning.stream()
                .limit(MOST_NAMED)
                .map(run.modelSpec().directory()::nameOf)
                .collect(Collectors.joining(", "));
        return new IllegalStateException("a zero-delay cycle through " + names
                + (run.spinning.size() > MOST_NAMED ? " and others" : "") + " has not settled after " + Event.MOST_STEPS
                + " steps; give one of its hops a delay");
    }
}
