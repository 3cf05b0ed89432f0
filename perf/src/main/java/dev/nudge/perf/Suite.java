package dev.nudge.perf;

import dev.nudge.perf.Scoreboard.Rival;
import dev.nudge.perf.workloads.OnNudge;
import dev.nudge.perf.workloads.OnPriorityQueue;
import dev.nudge.perf.workloads.QuorumReads;
import dev.nudge.text.Keywords;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The workloads, what each is compared with, and its target. */
@Command(name = "perf/run", mixinStandardHelpOptions = true)
public final class Suite implements Callable<Integer> {
    private static final Path ROOT = Path.of(System.getProperty("nudge.root", "."));
    private static final Path OUT = ROOT.resolve("target/perf");
    private static final String LOOPBACK_MPI =
            "mpirun --allow-run-as-root --oversubscribe --host localhost:2 -np 2 --mca btl self,vader --mca oob_tcp_if_include lo";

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

    @Option(names = "--htsim", description = "The htsim_uec binary.")
    @Nullable
    Path htsim;

    @Option(names = "--schedule", description = "A GOAL file to use in place of the generated stencil.")
    @Nullable
    Path schedule;

    @Option(
            names = "--against",
            description = "Another checkout, to run beside this one. Nothing may be over 5%% slower than there.")
    @Nullable
    Path against;

    @Option(names = "--no-fixed", description = "Leaves out the fixed settings that auto is held against.")
    boolean noFixed;

    private Scoreboard board = new Scoreboard(rounds);

    public static void main(String[] args) {
        System.exit(new CommandLine(new Suite()).execute(args));
    }

    @Override
    public Integer call() throws IOException {
        board = new Scoreboard(rounds);
        phold(
                "standard",
                "--until 4e10",
                8,
                "--synch=2 --batch=256 --gvt-interval=4 --nlp=512 --start-events=16 --lookahead=1 --mean=2 --end=800");
        phold(
                "tight",
                "--set population=1 --set lookahead=10000 --until 1.2e11",
                3.5,
                "--synch=3 --batch=16 --gvt-interval=16 --nlp=512 --start-events=1 --lookahead=0.01 --mean=1.01 --end=8000");
        phold(
                "large",
                "--set pes=1048576 --set population=1 --until 2e8",
                15,
                "--synch=2 --batch=256 --gvt-interval=4 --nlp=524288 --start-events=1 --lookahead=1 --mean=2 --end=5");
        rates("process", nudge("phold --set style=process --until 1.5e10"), List.of(yardstick("standard", 3)));
        List<Rival> ringRivals = new ArrayList<>(List.of(yardstick("tight", 1)));
        if (Files.isExecutable(OUT.resolve("ring"))) {
            ringRivals.add(new Rival("SystemC", List.of(OUT.resolve("ring").toString()), 10));
        }
        ringRivals.add(new Rival("1 worker", nudge("ring --until 4e11 --workers 1"), 0.9, true));
        rates("ring", nudge("ring --until 4e11"), ringRivals);
        rates("web", nudge(ROOT + "/examples/web.yaml --until 3.6e7"), List.of(yardstick("tight", 1.5)));
        scaling("grain", "phold --set work=500 --until 2e9", 1.8);
        scaling("skewed", variant("skewed") + " --until 2e9", 1.6);
        scaling("torus", Inputs.torus(OUT.resolve("torus.yaml")).toString(), 1.5);
        for (String shape : List.of("ties", "heavy-tail", "objects", "zero-link", "hot-pe")) {
            rates(shape, nudge(variant(shape) + " --until 5e9"), List.of(yardstick(shape, 1)));
        }
        linked("wide-area", 6);
        linked("leaf-spine", 6);
        linked("circuit", 2.5);
        linked("fan-out", 2.5);
        rates("quorum", nudge(own(QuorumReads.class)), List.of(yardstick("tight", 0.35)));
        Banks.compare(board, ROOT, this::wants, options -> nudge(own(Banks.class) + " " + options));
        if (wants("explore")) {
            Explorations.compare(board, ROOT, yardstick("tight", 0.2));
        }
        growth();
        schedule();
        if (wants("fabric")) {
            Fabrics.compare(board, Suite::nudge, htsim, OUT);
        }
        if (wants("log")) {
            Logs.compare(board, Suite::nudge, OUT);
        }
        whole("million", () -> nudge("ring --set pes=1000000 --until 2e7"), 10, 2048);
        whole("start-up", () -> nudge("matmul"), 0.5, 0);
        whole(
                "sweep",
                () -> words(ROOT + "/nudge sweep phold --set pes=16 --until 1e8 --replications 1000 --out " + OUT
                        + "/sweeps/" + System.nanoTime()),
                5,
                0);
        digests();
        boolean cutsMet = !wants("cuts") || Cuts.compareGenerated();
        return board.allMet() && cutsMet ? 0 : 1;
    }

    private void phold(String shape, String options, double target, String rossOptions) {
        List<Rival> rivals =
                new ArrayList<>(List.of(yardstick(shape, target), new Rival("SSJ", java(SsjPhold.class, shape), 0)));
        if (ross != null) {
            rivals.add(new Rival(
                    "ROSS",
                    words(LOOPBACK_MPI + " --wdir " + OUT + " " + ross.toAbsolutePath()
                            + " --remote=0.25 --extramem=20000 " + rossOptions),
                    0));
        }
        rivals.add(new Rival("1 worker", nudge("phold " + options + " --workers 1"), 0.9, true));
        if (!shape.equals("tight")) {
            rivals.add(new Rival(
                    "2 workers, poke",
                    nudge("phold " + options + " --workers 2 --partitions 2 --protocol poke"),
                    0.9,
                    true));
        }
        List<Trial> trials = rates(shape, nudge("phold " + options), rivals);
        if (shape.equals("large") && !trials.isEmpty()) {
            board.limit("peak MB", trials, Trial::megabytes, 300);
        }
    }

    private void linked(String name, double target) {
        rates(
                name,
                nudge(own(OnNudge.class) + " --set model=" + name),
                List.of(new Rival("priority queue", java(OnPriorityQueue.class, name), target)));
    }

    private void scaling(String name, String arguments, double target) {
        rates(
                name,
                nudge(arguments + " --workers 2"),
                List.of(new Rival("1 worker", nudge(arguments + " --workers 1"), target, true)));
    }

    private void growth() {
        rates(
                "more-pes",
                nudge("phold --set population=1 --set pes=1000000 --until 2e8"),
                List.of(new Rival(
                        "a tenth as many", nudge("phold --set population=1 --set pes=100000 --until 2e9"), 0.5)));
        if (wants("longer")) {
            // Any allocation for each event would show here, as a young generation that fills.
            board.compare(
                    "longer",
                    nudge("phold --until 4e10"),
                    List.of(new Rival("a tenth as long", nudge("phold --until 4e9"), 0.9)),
                    "peak MB",
                    Trial::megabytes);
        }
    }

    /** The reference executor is too slow for the full lengths, so each kind of workload is checked on a shorter run. */
    private void digests() {
        if (wants("digests")) {
            Stream.concat(
                            Stream.of(
                                    "phold",
                                    "phold --set population=1 --set lookahead=10000",
                                    "phold --set style=process",
                                    "ring"),
                            EnumSet.range(Shape.TIES, Shape.SKEWED).stream().map(shape -> variant(Keywords.of(shape))))
                    .map(model -> model + " --until 1e8")
                    .forEach(run -> {
                        if (!Trial.of(nudge(run + " --workers 2"))
                                .digest()
                                .equals(Trial.of(nudge(run + " --protocol sequential"))
                                        .digest())) {
                            throw new IllegalStateException(run + " differs from the reference executor");
                        }
                    });
            System.out.println("digests equal the reference executor's");
        }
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
            board.compare(
                    "schedule", nudge(file.toString()), chosen(nudge(file.toString()), rivals), "s", Trial::seconds);
        }
    }

    private void whole(String name, Supplier<List<String>> command, double seconds, double megabytes) {
        if (wants(name)) {
            System.out.println(name);
            List<Trial> trials =
                    Stream.generate(command).limit(rounds).map(Trial::of).toList();
            board.limit("seconds", trials, Trial::seconds, seconds);
            if (megabytes > 0) {
                board.limit("peak MB", trials, Trial::megabytes, megabytes);
            }
        }
    }

    private List<Trial> rates(String name, List<String> subject, List<Rival> rivals) {
        return wants(name)
                ? board.compare(name, subject, chosen(subject, rivals), "M events/s", trial -> trial.rate() / 1e6)
                : List.of();
    }

    private List<Rival> chosen(List<String> subject, List<Rival> rivals) {
        List<Rival> chosen = new ArrayList<>(rivals);
        chosen.removeIf(rival -> noFixed && rival.sameRun() && rival.target() < 1);
        if (against != null) {
            List<String> older = new ArrayList<>(subject);
            older.set(0, against.resolve("nudge").toString());
            chosen.addFirst(new Rival("other checkout", older, 0.95, true));
        }
        return chosen;
    }

    private boolean wants(String name) {
        return only.isEmpty() || only.contains(name);
    }

    private static Rival yardstick(String shape, double target) {
        return new Rival("yardstick", java(Yardstick.class, shape), target);
    }

    private static String variant(String shape) {
        return own(Variant.class) + " --set shape=" + shape;
    }

    private static String own(Class<?> scenario) {
        return scenario.getName() + " --classpath " + OUT + "/test-classes";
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
