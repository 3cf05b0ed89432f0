package dev.nudge.tools.explore.fault;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Repeats a list of faults. Each happens at the first point that suits it, from its own on. So an unchanged run is
 * repeated exactly, and one that shrinking or a fix has changed gets nearly the same faults. A fault that the model no longer
 * claims to survive is left out.
 */
final class ScriptedFaults implements FaultSource {
    private final List<Injection> pending;

    ScriptedFaults(FaultModel model, List<Injection> faults) {
        pending = new ArrayList<>(faults);
        pending.removeIf(each -> !Stream.concat(each.nodes().stream(), each.peers().stream())
                .allMatch(node -> model.allows(each.fault(), node)));
    }

    @Override
    public @Nullable Injection at(FaultPoint point) {
        for (int i = 0; i < pending.size() && pending.get(i).time() <= point.time; i++) {
            Injection next = pending.get(i);
            boolean due = next.time() < point.time
                    || next.step() <= point.step
                    || point.kind == FaultPoint.Kind.END_OF_INSTANT
                    || point.kind == FaultPoint.Kind.CLOCK;
            if (due && suits(next, point)) {
                pending.remove(i);
                return Injection.at(point, next.fault(), next.nodes(), next.peers(), next.amount());
            }
        }
        return null;
    }

    private static boolean suits(Injection injection, FaultPoint point) {
        boolean sameNode = injection.nodes().getFirst() == point.node;
        return point.kind.admits(injection.fault())
                && switch (injection.fault()) {
                    case DELAY, REORDER, DROP, DUPLICATE ->
                        sameNode && injection.peers().getFirst() == point.peer;
                    case PARTITION, ONE_WAY_PARTITION, CRASH, PAUSE -> true;
                    case CLOCK_DRIFT, LOST_WRITE, TORN_WRITE -> sameNode;
                    case RARE_CHOICE -> sameNode && injection.choice().equals(point.choice);
                };
    }
}
