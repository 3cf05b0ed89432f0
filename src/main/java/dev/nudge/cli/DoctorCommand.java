package dev.nudge.cli;

import dev.nudge.InputException;
import dev.nudge.engine.platform.Affinity;
import dev.nudge.engine.platform.CompilerActivity;
import dev.nudge.engine.platform.Cores;
import dev.nudge.engine.platform.JvmAccess;
import dev.nudge.engine.platform.RoundTrip;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.store.Formats;
import dev.nudge.store.Json;
import dev.nudge.text.Keywords;
import dev.nudge.tools.report.Flat;
import dev.nudge.tools.scaling.ScalingSurvey;
import java.io.IOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Show the cores, quota, pinning, JVM flags and cross-core latency, and what to change.")
final class DoctorCommand implements Callable<Integer> {
    private static final long SLOW_ROUND_TRIP_NANOS = 1000;
    private static final int USUAL_SECONDS = 60;

    @Option(names = "--json", description = "Print one JSON object, and nothing else.")
    boolean json;

    @Option(
            names = "--scaling",
            description = "Also measure the speed-up on 1, 2, 4 and more cores. It takes a minute.")
    boolean scaling;

    @Option(names = "--seconds", paramLabel = "N", description = "About how long --scaling takes (default: 60).")
    @Nullable
    Integer seconds;

    private final Terminal terminal;
    private final Map<String, Object> facts = new LinkedHashMap<>();
    private final List<String> advice = new ArrayList<>();

    DoctorCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        if (seconds != null && (!scaling || seconds < 1)) {
            throw new InputException(
                    scaling ? "--seconds must be at least 1, but is " + seconds : "--seconds needs --scaling");
        }
        facts.put("format", Formats.VERSION);
        examineCores();
        examineJvm();
        List<ScalingSurvey.Point> points = scaling ? measureScaling() : List.of();
        if (json) {
            if (scaling) {
                facts.put(
                        "scaling", points.stream().map(DoctorCommand::describe).toList());
            }
            facts.put("advice", advice);
            Json.write(facts, terminal.out());
        } else {
            facts.remove("format");
            terminal.table(List.of(), Flat.rows(facts));
            printScaling(points);
            terminal.out()
                    .println(advice.isEmpty() ? "\nThere is nothing to change." : "\n" + String.join("\n", advice));
        }
        return 0;
    }

    private List<ScalingSurvey.Point> measureScaling() {
        if (!JvmAccess.hasOffHeapBuffers()) {
            throw new InputException(
                    "--scaling needs workers. Use the nudge launcher, or start the JVM with " + JvmAccess.flags());
        }
        int length = seconds == null ? USUAL_SECONDS : seconds;
        terminal.err().println("Measuring for about " + length + " s. Other programs should be idle.");
        return ScalingSurvey.measure(Math.min(Cores.usable(), Settings.MOST_WORKERS), Duration.ofSeconds(length));
    }

    private static Map<String, Object> describe(ScalingSurvey.Point point) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("workload", Keywords.of(point.workload()));
        fields.put("workers", point.workers());
        fields.put("eventsPerSecond", Math.round(point.eventsPerSecond()));
        fields.put("speedUp", point.speedUp());
        return fields;
    }

    private void printScaling(List<ScalingSurvey.Point> points) {
        if (points.isEmpty()) {
            return;
        }
        terminal.out().println();
        terminal.table(
                List.of("workload", "workers", "million events/s", "speed-up"),
                points.stream()
                        .map(point -> List.of(
                                Keywords.of(point.workload()),
                                Integer.toString(point.workers()),
                                String.format(Locale.ROOT, "%.1f", point.eventsPerSecond() / 1e6),
                                String.format(Locale.ROOT, "%.2f", point.speedUp())))
                        .toList());
    }

    private void examineCores() {
        List<Cores.Cpu> cpus = Cores.allowed();
        long physical = cpus.stream().map(Cores.Cpu::core).distinct().count();
        long sockets = cpus.stream().map(Cores.Cpu::socket).distinct().count();
        facts.put("cores", Cores.usable());
        facts.put("allowedCpus", cpus.size());
        facts.put("physicalCores", physical);
        facts.put("sockets", sockets);
        facts.put("quota", cpus.size() > Cores.usable() ? Cores.usable() + " CPUs" : "none");
        facts.put("pinning", Affinity.obstacle().map(why -> "off: " + why).orElse("available"));
        Affinity.obstacle().ifPresent(why -> advice.add("Workers are not pinned, because " + why + "."));
        if (physical < cpus.size()) {
            advice.add("Some CPUs are two threads of one core. Try --workers " + physical + " as well.");
        }
        if (sockets > 1) {
            advice.add("There are " + sockets
                    + " sockets. Keep a run on one with numactl, or add -XX:+UseNUMA to NUDGE_JAVA_OPTS.");
        }
        if (Cores.usable() > 1) {
            long roundTrip = RoundTrip.measure().getValueAtPercentile(50);
            facts.put("crossCoreRoundTripNanos", roundTrip);
            if (roundTrip > SLOW_ROUND_TRIP_NANOS) {
                advice.add(
                        "The cores are far apart or busy. Only a model with many events in each lookahead will gain from them.");
            }
        }
    }

    private void examineJvm() {
        List<String> flags = ManagementFactory.getRuntimeMXBean().getInputArguments();
        boolean open = JvmAccess.hasOpenThreads() && JvmAccess.hasOffHeapBuffers();
        facts.put("java", Runtime.version().toString());
        facts.put(
                "collector",
                ManagementFactory.getGarbageCollectorMXBeans().stream()
                        .map(GarbageCollectorMXBean::getName)
                        .toList());
        facts.put("heapMegabytes", Runtime.getRuntime().maxMemory() >> 20);
        facts.put("moduleFlags", open);
        facts.put("schedulerHook", JvmAccess.hasOwnCarriers());
        facts.put("compilerThread", CompilerActivity.isMeasured());
        facts.put("startUpCache", flags.stream().anyMatch(flag -> flag.startsWith("-XX:AOTCache=")));
        facts.put("hugePages", hugePages());
        facts.put(
                "jvmFlags",
                String.join(
                        " ",
                        flags.stream()
                                .filter(flag -> !flag.matches("-XX:CompileCommand.*|-Dnudge\\..*|-XX:AOTCache.*"))
                                .toList()));
        JvmAccess.advice().ifPresent(advice::add);
        if (!CompilerActivity.isMeasured()) {
            advice.add(
                    "The optimising compiler's thread was not found, or its time is not counted, so auto assumes that it"
                            + " is busy for the first second, and may choose the workers less well. --workers sets them.");
        }
        if (hugePages().equals("never")) {
            advice.add(
                    "Huge pages are off, which slows large models. Write madvise to /sys/kernel/mm/transparent_hugepage/enabled.");
        }
    }

    private static String hugePages() {
        try {
            return Files.readString(Path.of("/sys/kernel/mm/transparent_hugepage/enabled"))
                    .replaceAll("(?s).*\\[(\\w+)].*", "$1");
        } catch (IOException notLinux) {
            return "unknown";
        }
    }
}
