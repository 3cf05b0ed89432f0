package dev.nudge.models.queueing.spec;

import dev.nudge.models.queueing.document.Node;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/** Checks that a customer who is turned away cannot come round again with no time passing, for as long as a station is full. */
final class Overflows {
    private final List<StationSpec> stations;

    /** For each station, how many of the moves that take no time lead to it, from stations that may be on a cycle of them. */
    private final int[] incoming;

    private Overflows(List<StationSpec> stations) {
        this.stations = stations;
        this.incoming = new int[stations.size()];
    }

    static void requireNoInstantCycle(List<StationSpec> stations, List<Node.Entry> entries) {
        if (stations.stream().allMatch(station -> station.onFailure().isEmpty())) {
            return;
        }
        Overflows check = new Overflows(stations);
        check.dropThoseOnNoCycle();
        for (int index = 0; index < stations.size(); index++) {
            if (check.incoming[index] > 0 && check.comesBackAfterFailing(index)) {
                throw entries.get(index)
                        .error("a customer who fails at station \""
                                + stations.get(index).name() + "\" because a station is full can come back"
                                + " by \"onFailure\" with no time passing; give a station on the way a \"delay\"");
            }
        }
    }

    /** A station that no such move reaches is on no cycle, and so neither are its own moves. */
    private void dropThoseOnNoCycle() {
        IntStream.range(0, incoming.length).flatMap(this::instantMoves).forEach(next -> incoming[next]++);
        Deque<Integer> dropped = new ArrayDeque<>();
        IntStream.range(0, incoming.length).filter(at -> incoming[at] == 0).forEach(dropped::add);
        while (!dropped.isEmpty()) {
            instantMoves(dropped.remove()).filter(next -> --incoming[next] == 0).forEach(dropped::add);
        }
    }

    private boolean comesBackAfterFailing(int index) {
        return Reachability.onwards(instantFailure(index), this::instantMoves, new BitSet())
                .get(index);
    }

    private IntStream instantMoves(int index) {
        StationSpec station = stations.get(index);
        return IntStream.concat(instantFailure(index), isInstant(station) ? station.successors() : IntStream.empty());
    }

    private IntStream instantFailure(int index) {
        StationSpec station = stations.get(index);
        if (station.onFailure().isEmpty() || station.delay() > 0) {
            return IntStream.empty();
        }
        CallSpec call = station.call();
        boolean callFailsAtOnce = call != null
                && isInstant(station)
                && (call.retry().times() == 0 || call.retry().backoff().mean() == 0)
                && Reachability.onwards(station.successors(), this::instantSuccessors, new BitSet()).stream()
                        .anyMatch(this::canBeFull);
        return canBeFull(index) || callFailsAtOnce ? station.onFailure().stream() : IntStream.empty();
    }

    private IntStream instantSuccessors(int index) {
        return isInstant(stations.get(index)) ? stations.get(index).successors() : IntStream.empty();
    }

    private boolean canBeFull(int index) {
        return stations.get(index).capacity() != StationSpec.UNLIMITED;
    }

    private static boolean isInstant(StationSpec station) {
        return station.delay() == 0
                && station.treatments().stream()
                        .allMatch(each -> !each.logged() && each.service().mean() == 0);
    }
}
