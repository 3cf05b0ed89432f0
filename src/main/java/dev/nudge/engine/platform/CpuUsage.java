package dev.nudge.engine.platform;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * How much each CPU had been used at one moment, by Linux's own counts, which cover every user and container. Where the
 * system keeps no counts, every CPU seems idle.
 */
public final class CpuUsage {
    /** The fields of a line of {@code /proc/stat}, after the CPU's name. The later ones are part of the first two. */
    private static final int IDLE = 4;

    private static final int IO_WAIT = 5;
    private static final int LAST_COUNTED = 8;

    /** In a thread's {@code stat}, counting from the field after its name. */
    private static final int PROCESSOR = 36;

    /** By CPU: the clock ticks for which it was busy, less those for which it was idle. */
    private final Map<Integer, Long> balances = new HashMap<>();

    CpuUsage(List<String> stat) {
        for (String line : stat) {
            if (line.startsWith("cpu") && !line.startsWith("cpu ")) {
                String[] fields = line.split(" ", -1);
                long balance = 0;
                for (int i = 1; i <= Math.min(LAST_COUNTED, fields.length - 1); i++) {
                    balance += (i == IDLE || i == IO_WAIT ? -1 : 1) * Long.parseLong(fields[i]);
                }
                balances.put(Integer.parseInt(fields[0].substring("cpu".length())), balance);
            }
        }
    }

    public static CpuUsage now() {
        try {
            return new CpuUsage(Files.readAllLines(Path.of("/proc/stat")));
        } catch (IOException | NumberFormatException unknown) {
            return new CpuUsage(List.of());
        }
    }

    /** The CPUs that have been busy for most of the time since an earlier moment. */
    public Set<Integer> busySince(CpuUsage earlier) {
        return balances.keySet().stream()
                .filter(cpu -> balances.getOrDefault(cpu, 0L) > earlier.balances.getOrDefault(cpu, Long.MAX_VALUE))
                .collect(Collectors.toSet());
    }

    /** The CPU that the calling thread is on, or -1. */
    public static int currentCpu() {
        return (int) threadField("stat", PROCESSOR);
    }

    /** How long the calling thread has spent ready to run but kept off its CPU, or -1. */
    public static long runQueueNanos() {
        return threadField("schedstat", 1);
    }

    private static long threadField(String file, int index) {
        try {
            String text = Files.readString(Path.of("/proc/thread-self", file));
            return Long.parseLong(
                    text.substring(text.lastIndexOf(')') + 1).strip().split(" ", -1)[index]);
        } catch (IOException | NumberFormatException | IndexOutOfBoundsException unknown) {
            return -1;
        }
    }
}
