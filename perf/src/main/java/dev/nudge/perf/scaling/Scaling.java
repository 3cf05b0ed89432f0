package dev.nudge.perf.scaling;

import dev.nudge.InputException;
import dev.nudge.Protocol;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.result.PhaseReport;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.Arguments;
import dev.nudge.engine.spec.ModelSpec;
import dev.nudge.engine.spec.Wiring;
import dev.nudge.engine.worker.ParallelExecutor;
import dev.nudge.text.Keywords;
import dev.nudge.tools.scaling.SpeedMeter;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** Measures this machine, and predicts from that the speed-up on a larger one. */
@CommandLine.Command(name = "perf/run scaling", mixinStandardHelpOptions = true)
public final class Scaling implements Callable<Integer> {
    private static final String PHOLD = "=dev.nudge.models.Phold";
    private static final String LINKED = "=dev.nudge.perf.workloads.OnNudge +objects model=";
    private static final List<String> USUAL = List.of(
            "standard" + PHOLD,
            "grain" + PHOLD + " work=500",
            "large" + PHOLD + " pes=1048576 population=1",
            "torus=" + Torus.class.getName(),
            "leaf-spine" + LINKED + "leaf-spine",
            "serial" + PHOLD + " pes=65536 population=1 lookahead=10 remote=1");

    private static final Duration WARM_UP = Duration.ofMillis(1800);
    private static final Duration MEASUREMENT = Duration.ofMillis(700);

    /** With a fixed count, the tuner has this many virtual seconds to even out the load and to choose the protocol. */
    @Option(names = "--fixed-seconds")
    double fixedSeconds = 1.5;

    @Option(names = "--auto-seconds", description = "The virtual seconds that auto has; 0 leaves it out.")
    double autoSeconds = 5;

    @Option(names = "--workers", split = ",", description = "The counts to predict. The last is the machine's cores.")
    List<Integer> counts = List.of(2, 8, 16, 32, 64);

    @Option(names = "--protocol", description = "For the fixed counts.")
    Protocol protocol = Protocol.AUTO;

    @Option(names = "--only", split = ",", description = "The names of some workloads.")
    List<String> only = List.of();

    @Option(names = "--model", description = "Another workload: \"NAME=CLASS PARAMETER=VALUE... [+objects]\".")
    List<String> models = List.of();

    @Option(names = "--measured", description = "A file of measurements. What it lacks is measured, and added to it.")
    @Nullable
    Path file;

    @Option(names = "--epochs", description = "Print each epoch.")
    boolean printsEpochs;

    private final Properties measured = new Properties();

    public static void main(String[] args) {
        System.exit(new CommandLine(new Scaling())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (counts.stream().anyMatch(count -> count < 1 || count > CoherentBuffer.MOST_CORES)) {
            throw new InputException("--workers must be from 1 to " + CoherentBuffer.MOST_CORES);
        }
        List<Workload> workloads = Stream.concat(USUAL.stream(), models.stream())
                .map(Workload::parse)
                .filter(workload -> only.isEmpty() || only.contains(workload.name()))
                .toList();
        if (workloads.isEmpty()) {
            throw new InputException("--only names no workload: " + only);
        }
        // All is measured first: once the simulated machine is loaded, calls to a machine are no longer inlined.
        measure(workloads);
        Map<Cost, Double> costs = new EnumMap<>(Cost.class);
        Arrays.stream(Cost.values()).forEach(cost -> costs.put(cost, value(cost.name())));
        costs.forEach((cost, nanos) -> System.out.printf("%-22s %8.1f ns%n", Keywords.of(cost), nanos));
        workloads.forEach(workload -> predict(workload, costs));
        return 0;
    }

    private void measure(List<Workload> workloads) throws IOException, InterruptedException {
        if (file != null && Files.exists(file)) {
            try (Reader in = Files.newBufferedReader(file)) {
                measured.load(in);
            }
        }
        boolean lacksCosts = !measured.containsKey(Cost.LOAD_MISS.name());
        for (Workload workload : workloads) {
            if (lacksCosts) {
                measureCosts();
            }
            for (int workers = 1; workers <= 2; workers++) {
                Settings settings = workload.settings().withWorkers(workers);
                measured.computeIfAbsent(
                        workload.name() + "." + workers,
                        _ -> Double.toString(
                                SpeedMeter.eventsPerSecond(workload.scenario(), settings, WARM_UP, MEASUREMENT)));
            }
        }
        if (file != null) {
            try (Writer out = Files.newBufferedWriter(file)) {
                measured.store(out, "Nanoseconds, and events a second on one and on two workers");
            }
        }
    }

    /** The host of a virtual machine moves its cores nearer and further. Most of a large machine's are far apart, so those count. */
    private void measureCosts() throws InterruptedException {
        Map<Cost, Double> costs = CostMeter.measure();
        String key = Cost.LOAD_MISS.name();
        if (!measured.containsKey(key) || Objects.requireNonNull(costs.get(Cost.LOAD_MISS)) > value(key)) {
            costs.forEach((cost, nanos) -> measured.setProperty(cost.name(), nanos.toString()));
        }
    }

    private void predict(Workload workload, Map<Cost, Double> costs) {
        double alone = value(workload.name() + ".1");
        System.out.printf(
                "%n%s: one worker measured %.1f million events a second, and two %.2f x that%n",
                workload.name(), alone / 1e6, value(workload.name() + ".2") / alone);
        double best = alone;
        for (int workers : fixedSeconds > 0 ? counts : List.<Integer>of()) {
            Settings settings = workload.settings().withWorkers(workers).withProtocol(protocol);
            best = Math.max(best, simulate(workload, settings, costs, fixedSeconds));
        }
        if (autoSeconds > 0) {
            double auto = simulate(workload, workload.settings(), costs, autoSeconds);
            if (fixedSeconds > 0) {
                System.out.printf(
                        "  auto is predicted to reach %.2f x the best of those and one worker%n", auto / best);
            }
        }
    }

    /** Prints and returns the events a second at the end of a run: the median of three epochs, since one may be a trial. */
    private double simulate(Workload workload, Settings settings, Map<Cost, Double> costs, double seconds) {
        ModelSpec model = new ModelSpec();
        workload.scenario().build(model, new Arguments(settings.parameters()));
        Wiring wiring = model.seal();
        Run run = new Run(model, settings);
        double alone = value(workload.name() + ".1");
        SimulatedMachine machine = new SimulatedMachine(
                run, Collections.max(counts), costs, 1e9 / alone, workload.objects(), (long) (1e9 * seconds));
        try (ParallelExecutor executor = new ParallelExecutor(run, machine)) {
            executor.run(wiring, 0, new PhaseReport(wiring, run::deliveriesTo));
            if (!(run.stopSignal().failure() instanceof SimulatedMachine.TimeIsUp)) {
                throw new IllegalStateException(
                        workload.name() + " ended early", run.stopSignal().failure());
            }
            List<SimulatedMachine.Reading> readings = machine.readings;
            if (printsEpochs) {
                readings.forEach(reading -> print("    at %.3f s".formatted(reading.end() / 1e9), reading, alone));
            }
            List<SimulatedMachine.Reading> last =
                    readings.subList(readings.size() - SimulatedMachine.FEWEST_EPOCHS, readings.size()).stream()
                            .sorted(Comparator.comparingDouble(SimulatedMachine.Reading::eventsPerSecond))
                            .toList();
            SimulatedMachine.Reading median = last.get(last.size() / 2);
            print(settings.workers() == Settings.AUTO ? "  auto, on" : "  predicted on", median, alone);
            return median.eventsPerSecond();
        }
    }

    private static void print(String label, SimulatedMachine.Reading reading, double alone) {
        System.out.printf(
                "%-16s %3d workers: %6.2f x one, %3.0f%% busy%n",
                label, reading.workers(), reading.eventsPerSecond() / alone, 100 * reading.efficiency());
    }

    private double value(String key) {
        return Double.parseDouble(measured.getProperty(key));
    }
}
