package dev.nudge.models.queueing.spec;

import dev.nudge.models.queueing.document.Fields;
import dev.nudge.models.queueing.document.Node;
import dev.nudge.models.queueing.time.Variate;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Reads the keys that make a station wait for replies. */
final class CallReader {
    static final List<String> KEYS = List.of("join", "timeout", "retry", "hedge", "cancel");

    private static final int MOST_REPEATS = 1000;

    private final ReadingContext context;
    private final String what;

    CallReader(ReadingContext context, String what) {
        this.context = context;
        this.what = what;
    }

    /** Returns null if the station makes no calls. */
    @Nullable
    CallSpec read(Fields station, StationSpec.Routing routing, List<Treatment> treatments) {
        Optional<String> given = KEYS.stream().filter(station.keys()::contains).findFirst();
        boolean forks = routing == StationSpec.Routing.FORK;
        if (!forks && given.isEmpty()) {
            return null;
        }
        OptionalInt fewestRoutes = treatments.stream()
                .mapToInt(each -> each.routes().size())
                .filter(size -> size > 0)
                .min();
        if (fewestRoutes.isEmpty()) {
            String key = given.orElse("routing");
            throw station.required(key)
                    .error("\"" + key + "\" concerns the requests that " + what + " sends on, but it has no \"next\""
                            + (key.equals("timeout")
                                    ? "; to limit the wait at a station itself, use \"patience\""
                                    : ""));
        }
        int join = CallSpec.NO_JOIN;
        int replies = CallSpec.ALL;
        Node node = station.optional("join").orElse(null);
        if (node instanceof Node.Scalar) {
            join = context.stations.indexOf(node);
        } else if (node != null) {
            Fields fields = new Fields(node, "the join of " + what, "at", "first");
            join = fields.optional("at").map(context.stations::indexOf).orElse(join);
            if (!forks) {
                fields.forbid("without \"routing: fork\"", "first");
            }
            replies = fields.optional("first")
                    .map(count -> count.whole("first", 1, fewestRoutes.getAsInt()))
                    .orElse(replies);
        }
        return new CallSpec(
                join,
                replies,
                station.optional("timeout").map(this::timeout).orElse(null),
                station.optional("retry").map(this::retry).orElse(CallSpec.Retry.NEVER),
                station.optional("hedge").map(this::hedge).orElse(CallSpec.Hedge.NEVER),
                station.optional("cancel").map(flag -> flag.flag("cancel")).orElse(false));
    }

    private Variate timeout(Node node) {
        Variate timeout = context.timeOrDistribution(node, "the timeout of " + what);
        if (timeout.mean() == 0) {
            throw node.error("the timeout of " + what + " must be above 0; for none, leave it out");
        }
        return timeout;
    }

    private CallSpec.Retry retry(Node node) {
        CallSpec.Retry usual = CallSpec.Retry.NEVER;
        if (node instanceof Node.Scalar) {
            return new CallSpec.Retry(
                    node.whole("retry", 0, MOST_REPEATS), usual.backoff(), usual.factor(), usual.longestPause());
        }
        Fields fields = new Fields(node, "the retry of " + what, "times", "backoff", "factor", "maxBackoff");
        if (fields.optional("backoff").isEmpty()) {
            fields.forbid("without \"backoff\"", "factor", "maxBackoff");
        }
        return new CallSpec.Retry(
                fields.required("times").whole("times", 0, MOST_REPEATS),
                fields.optional("backoff")
                        .map(time -> context.timeOrDistribution(time, "the back-off of " + what))
                        .orElse(usual.backoff()),
                fields.optional("factor")
                        .map(factor -> factor.positive("factor", MOST_REPEATS))
                        .orElse(usual.factor()),
                fields.optional("maxBackoff")
                        .map(time -> time.number("maxBackoff", Variate.LONGEST))
                        .orElse(usual.longestPause()));
    }

    private CallSpec.Hedge hedge(Node node) {
        String after = "the time before a hedge of " + what;
        if (node instanceof Node.Scalar) {
            return new CallSpec.Hedge(1, context.timeOrDistribution(node, after));
        }
        Fields fields = new Fields(node, "the hedge of " + what, "after", "times");
        return new CallSpec.Hedge(
                fields.optional("times")
                        .map(count -> count.whole("times", 0, MOST_REPEATS))
                        .orElse(1),
                context.timeOrDistribution(fields.required("after"), after));
    }
}
