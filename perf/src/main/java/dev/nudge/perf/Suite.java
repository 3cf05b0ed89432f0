package dev.nudge.perf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs each workload in turn with what it is compared to, and prints medians, spreads and ratios. */
@Command(name = "perf/run", mixinStandardHelpOptions = true)
public final class Suite implements Callable<Integer> {
    private static final Path ROOT = Path.of(System.getProperty("nudge.root", "."));
    private static final Path OUT = ROOT.resolve("target/perf");
    private static final String LOOPBACK_MPI =
            "mpirun --allow-run-as-root --oversubscribe --host localhost:2 -np 2 --mca btl self,vader --mca oob_tcp_if_include lo";

    /** {@code target} is the least ratio of the subject's speed to this one's, or 0 if there is none. */
    private record Rival(String name, List<String> command, double target) {}

    @Option(names = "--rounds", description = "Runs of each program (default 5).")
    int rounds = 5;

    @Option(names = "--only", split = ",", description = "The workloads to run.")
    List<String> only = new ArrayList<>();

    @Option(names = "--ross", description = "ROSS's phold binary.")
    @Nullable
    Path ross;

    @Option(names = "--loggopsim", description = "The folder of LogGOPSim and txt2bin.")
    @Nullable
    Path logGopSim;

    @Option(names = "--schedule", description = "A GOAL file to use in place of the generated stencil.")
    @Nullable
    Path schedule;

    private int missed;

    public static void main(String[] args) {
        System.exit(new CommandLine(new Suite()).execute(args));
    }

    @Override
    public Integer call() throws IOException {
        phold("standard", "--until 4e10", 8, "--nlp=512 --start-events=16 --lookahead=1 --mean=2 --end=800");
        phold(
                "tight",
                "--set population=1 --set lookahead=10000 --until 1.2e11",
                3.5,
                "--nlp=512 --start-events=1 --lookahead=0.01 --mean=1.01 --end=8000");
        phold(
                "large",
                "--set pes=1048576 --set population=1 --until 2e8",
                15,
                "--nlp=524288 --start-events=1 --lookahead=1 --mean=2 --end=5");
        rates("process", nudge("phold --set style=process --until 1.2e10"), List.of(yardstick("standard", 3)));
        List<Rival> ringRivals = new ArrayList<>(List.of(yardstick("tight", 1)));
        if (Files.isExecutable(OUT.resolve("ring"))) {
            ringRivals.add(new Rival("SystemC", List.of(OUT.resolve("ring").toString()), 10));
        }
        rates("ring", nudge("ring --until 4e11"), ringRivals);
        scaling("grain", "phold --set work=500 --until 1.2e9", 1.8);
        scaling("skewed", variant("skewed") + " --until 1.2e9", 1.6);
        scaling("torus", Inputs.torus(OUT.resolve("torus.yaml")).toString(), 1.5);
        for (String shape : List.of("ties", "heavy-tail", "objects", "zero-link", "hot-pe")) {
            rates(shape, nudge(variant(shape) + " --until 5e9"), List.of(yardstick(shape, 1)));
        }
        schedule();
        whole("million", () -> nudge("ring --set pes=1000000 --until 2e7"), 10, 2048);
        whole("start-up", () -> nudge("matmul"), 0.5, 0);
        whole(
                "sweep",
                () -> words(ROOT + "/nudge sweep phold --set pes=16 --until 1e8 --replications 1000 --out " + OUT
                        + "/sweeps/" + System.nanoTime()),
                5,
                0);
        return missed == 0 ? 0 : 1;
    }

    private void phold(String shape, String options, double target, String rossOptions) {
        List<Rival> rivals =
                new ArrayList<>(List.of(yardstick(shape, target), new Rival("SSJ", java(SsjPhold.class, shape), 0)));
        if (ross != null) {
            rivals.add(new Rival(
                    "ROSS",
                    words(LOOPBACK_MPI + " " + ross
                            + " --synch=2 --remote=0.25 --batch=256 --gvt-interval=4 --extramem=20000 " + rossOptions),
                    0));
        }
        rivals.add(new Rival("1 worker", nudge("phold " + options + " --workers 1"), 0.9));
        if (!shape.equals("tight")) {
            rivals.add(new Rival(
                    "2 workers, poke", nudge("phold " + options + " --workers 2 --partitions 2 --protocol poke"), 0.9));
        }
        List<Trial> trials = rates(shape, nudge("phold " + options), rivals);
        if (shape.equals("large") && !trials.isEmpty()) {
            limit("peak MB", trials, Trial::megabytes, 300);
        }
    }

    private void scaling(String name, String arguments, double target) {
        rates(
                name,
                nudge(arguments + " --workers 2"),
                List.of(new Rival("1 worker", nudge(arguments + " --workers 1"), target)));
    }

    private void schedule() throws IOException {
        if (wants("schedule")) {
            Path file = schedule != null ? schedule : Inputs.stencil(OUT.resolve("stencil.goal"));
            List<Rival> rivals = logGopSim == null
                    ? List.of()
                    : List.of(new Rival(
                            "LogGOPSim",
                            List.of(
                                    "sh",
                                    "-c",
                                    "\"$1/txt2bin\" -i \"$2\" -o \"$3\" && \"$1/LogGOPSim\" -f \"$3\"",
                                    "sh",
                                    logGopSim.toString(),
                                    file.toString(),
                                    OUT + "/stencil.bin"),
                            5));
            compare("schedule", nudge(file.toString()), rivals, "s", Trial::seconds);
        }
    }

    private void whole(String name, Supplier<List<String>> command, double seconds, double megabytes) {
        if (wants(name)) {
            System.out.println(name);
            List<Trial> trials =
                    Stream.generate(command).limit(rounds).map(Trial::of).toList();
            limit("seconds", trials, Trial::seconds, seconds);
            if (megabytes > 0) {
                limit("peak MB", trials, Trial::megabytes, megabytes);
            }
        }
    }

    private List<Trial> rates(String name, List<String> subject, List<Rival> rivals) {
        return wants(name) ? compare(name, subject, rivals, "M events/s", trial -> trial.rate() / 1e6) : List.of();
    }

    private List<Trial> compare(
            String name, List<String> subject, List<Rival> rivals, String unit, ToDoubleFunction<Trial> figure) {
        List<Trial> own = new ArrayList<>();
        Map<Rival, List<Trial>> theirs = new LinkedHashMap<>();
        for (int round = 0; round < rounds; round++) {
            own.add(Trial.of(subject));
            rivals.forEach(rival ->
                    theirs.computeIfAbsent(rival, _ -> new ArrayList<>()).add(Trial.of(rival.command())));
        }
        System.out.println(name + ", " + unit);
        row("Nudge", own, figure, "");
        theirs.forEach((rival, trials) -> {
            double ratio = Math.pow(median(own, figure) / median(trials, figure), unit.equals("s") ? -1 : 1);
            row(
                    rival.name(),
                    trials,
                    figure,
                    String.format(Locale.ROOT, "%6.2f x  ", ratio) + verdict(rival.target(), ratio >= rival.target()));
        });
        long digests = Stream.concat(own.stream(), theirs.values().stream().flatMap(List::stream))
                .filter(trial -> trial.output().contains("\"digest\""))
                .map(trial -> trial.find("\"digest\": \"(\\w+)"))
                .distinct()
                .count();
        if (digests != 1) {
            throw new IllegalStateException(name + " gave " + digests + " different digests");
        }
        return own;
    }

    private void limit(String name, List<Trial> trials, ToDoubleFunction<Trial> figure, double most) {
        row(name, trials, figure, " ".repeat(10) + verdict(most, median(trials, figure) <= most));
    }

    private String verdict(double target, boolean met) {
        missed += met ? 0 : 1;
        return target == 0 ? "" : "target " + target + (met ? " met" : " MISSED");
    }

    private static void row(String name, List<Trial> trials, ToDoubleFunction<Trial> figure, String rest) {
        var range = trials.stream().mapToDouble(figure).summaryStatistics();
        String spread = String.format(Locale.ROOT, "(%.2f to %.2f)", range.getMin(), range.getMax());
        System.out.println(
                String.format(Locale.ROOT, "  %-16s %8.2f %-22s %s", name, median(trials, figure), spread, rest)
                        .stripTrailing());
    }

    private static double median(List<Trial> trials, ToDoubleFunction<Trial> figure) {
        double[] sorted = trials.stream().mapToDouble(figure).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    private boolean wants(String name) {
        return only.isEmpty() || only.contains(name);
    }

    private static Rival yardstick(String shape, double target) {
        return new Rival("yardstick", java(Yardstick.class, shape), target);
    }

    private static String variant(String shape) {
        return Variant.class.getName() + " --classpath " + OUT + "/test-classes --set shape=" + shape;
    }

    private static List<String> nudge(String arguments) {
        return words(ROOT + "/nudge run --json " + arguments);
    }

    private static List<String> java(Class<?> main, String argument) {
        return List.of(
                System.getProperty("java.home") + "/bin/java",
                "-XX:+UseParallelGC",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName(),
                argument);
    }

    /** Splits at spaces, except those in the checkout's own path. */
    private static List<String> words(String line) {
        return Arrays.stream(line.replace(ROOT.toString(), "\0").split(" ", -1))
                .map(word -> word.replace("\0", ROOT.toString()))
                .toList();
    }
}
