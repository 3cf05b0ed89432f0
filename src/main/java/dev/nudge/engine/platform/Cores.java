package dev.nudge.engine.platform;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The CPUs that this process may use, and how they lie on the chip. */
public final class Cores {
    private static final int USABLE = Runtime.getRuntime().availableProcessors();
    private static final String ALLOWED = "Cpus_allowed_list:";

    /**
     * A logical CPU. Each other field is the lowest CPU with which it shares that thing.
     *
     * @param core equals {@code id} for the first hardware thread of a physical core
     */
    public record Cpu(int id, int socket, int cache, int core) {}

    private Cores() {}

    /** How many threads can run at once, within the inherited mask and the container's quota. */
    public static int usable() {
        return USABLE;
    }

    /** The CPUs in the inherited mask, neighbours next to each other; none where the system does not say. */
    public static List<Cpu> allowed() {
        try {
            // The main thread's mask: it is never pinned.
            return Files.readAllLines(Path.of("/proc/self/status")).stream()
                    .filter(line -> line.startsWith(ALLOWED))
                    .flatMap(line -> parseList(line.substring(ALLOWED.length())).stream())
                    .map(Cores::describe)
                    .sorted(Comparator.comparingInt(Cpu::socket)
                            .thenComparingInt(Cpu::cache)
                            .thenComparingInt(Cpu::core))
                    .toList();
        } catch (IOException | NumberFormatException unknown) {
            return List.of();
        }
    }

    /** Parses a list as Linux writes them: {@code 0-3,8}. */
    static List<Integer> parseList(String text) {
        List<Integer> cpus = new ArrayList<>();
        for (String range : text.strip().split(",", -1)) {
            int dash = range.indexOf('-');
            int first = Integer.parseInt(dash < 0 ? range : range.substring(0, dash));
            IntStream.rangeClosed(first, Integer.parseInt(range.substring(dash + 1)))
                    .forEach(cpus::add);
        }
        return cpus;
    }

    private static Cpu describe(int id) {
        return new Cpu(
                id,
                lowestIn(id, "topology/core_siblings_list", 0),
                lowestIn(id, "cache/index3/shared_cpu_list", 0),
                lowestIn(id, "topology/thread_siblings_list", id));
    }

    private static int lowestIn(int cpu, String file, int fallback) {
        try {
            return parseList(Files.readString(Path.of("/sys/devices/system/cpu/cpu" + cpu, file)))
                    .getFirst();
        } catch (IOException | NumberFormatException unknown) {
            return fallback;
        }
    }
}
