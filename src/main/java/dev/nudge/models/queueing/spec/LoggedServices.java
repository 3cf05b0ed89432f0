package dev.nudge.models.queueing.spec;

import dev.nudge.models.queueing.document.Node;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Checks that everyone has a service wherever they go, from the station or from a log, and that a log's are used. */
final class LoggedServices {
    private final List<StationSpec> stations;
    private final ReadingContext context;

    private LoggedServices(List<StationSpec> stations, ReadingContext context) {
        this.stations = stations;
        this.context = context;
    }

    static void check(List<StationSpec> stations, ReadingContext context) {
        LoggedServices services = new LoggedServices(stations, context);
        services.requireServiceForAll();
        services.requireUseOfEachLog();
    }

    private void requireServiceForAll() {
        if (stations.stream().flatMap(station -> station.treatments().stream()).noneMatch(Treatment::logged)) {
            return;
        }
        List<BitSet> bringingNone = Reachability.visitors(stations, stream -> !stream.bringsService(), true);
        boolean anyLog = stations.stream()
                .flatMap(station -> station.arrivals().stream())
                .anyMatch(ArrivalSpec::bringsService);
        for (int index = 0; index < stations.size(); index++) {
            StationSpec station = stations.get(index);
            Node.Entry entry = context.stations.declared().get(index);
            String lack = "station \"" + station.name() + "\" lacks \"service\"";
            if (!anyLog && station.treatments().stream().allMatch(Treatment::logged)) {
                throw entry.error(lack + ", and no log gives one");
            }
            loggedAmong(station, bringingNone.get(index)).findFirst().ifPresent(type -> {
                throw entry.error(lack
                        + (context.classCount() == 1
                                ? " for the customers who bring none from a log; give them a class with a service"
                                : " for class \""
                                        + context.classes.declared().get(type).key() + "\", which can reach it"));
            });
        }
    }

    private void requireUseOfEachLog() {
        for (int index = 0; index < stations.size(); index++) {
            StationSpec station = stations.get(index);
            for (ArrivalSpec stream : station.arrivals()) {
                if (stream.bringsService() && !isUsed(stream)) {
                    throw context.stations
                            .declared()
                            .get(index)
                            .error("the log that arrives at station \"" + station.name() + "\" gives service times,"
                                    + " but no station takes them; write \"service: logged\" at the one that should");
                }
            }
        }
    }

    private boolean isUsed(ArrivalSpec stream) {
        List<BitSet> visitors = Reachability.visitors(stations, each -> each == stream, false);
        return IntStream.range(0, stations.size())
                .flatMap(index -> loggedAmong(stations.get(index), visitors.get(index)))
                .findAny()
                .isPresent();
    }

    private static IntStream loggedAmong(StationSpec station, BitSet classes) {
        return classes.stream().filter(type -> station.treatments().get(type).logged());
    }
}
