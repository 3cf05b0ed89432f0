package dev.nudge.engine.worker;

import dev.nudge.Protocol;
import dev.nudge.engine.run.Executor;
import dev.nudge.engine.run.result.RunReport;
import dev.nudge.engine.tuner.Configuration;
import dev.nudge.engine.tuner.Tuner;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What the deployments of a run add up to: which arrangement did most of it, and where the workers' time went. */
final class RunStatistics {
    private static final int MOST_HOLD_UPS = 10;

    private record Arrangement(int workers, int partitions, Protocol protocol) {}

    private record Cause(String connection, long lookahead) {}

    private final Map<Arrangement, Long> eventsUnder = new LinkedHashMap<>();
    private final Map<Cause, Long> holdUps = new LinkedHashMap<>();
    private final List<RunReport.WorkerTime> times = new ArrayList<>();

    void delivered(Deployment deployment, long events) {
        Arrangement arrangement =
                new Arrangement(deployment.layout.workers(), deployment.layout.partitions(), deployment.protocol);
        eventsUnder.merge(arrangement, events, Long::sum);
    }

    void close(Deployment deployment) {
        List<Worker> workers = deployment.workers();
        for (int id = 0; id < workers.size(); id++) {
            WorkerTimes spent = workers.get(id).times;
            if (id == times.size()) {
                times.add(new RunReport.WorkerTime(0, 0, 0));
            }
            RunReport.WorkerTime before = times.get(id);
            times.set(
                    id,
                    new RunReport.WorkerTime(
                            before.work() + spent.work / 1e9,
                            before.waiting() + spent.waiting / 1e9,
                            before.exchange() + spent.exchange / 1e9));
            spent.holdUps.forEach((channel, nanos) -> holdUps.merge(
                    new Cause(channel.tightest().description(), channel.lookahead()), nanos[0], Long::sum));
        }
    }

    Executor.Summary summary(Tuner tuner) {
        Configuration fallback = tuner.configuration();
        Arrangement main = eventsUnder.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(new Arrangement(fallback.workers(), 1, fallback.protocol()));
        List<RunReport.HoldUp> longest = holdUps.entrySet().stream()
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .limit(MOST_HOLD_UPS)
                .map(entry -> new RunReport.HoldUp(
                        entry.getKey().connection(), entry.getKey().lookahead(), entry.getValue() / 1e9))
                .toList();
        List<String> choices = tuner.choices(new Configuration(main.workers(), main.protocol()));
        return new Executor.Summary(
                main.workers(), main.partitions(), main.protocol(), choices, List.copyOf(times), longest);
    }
}
