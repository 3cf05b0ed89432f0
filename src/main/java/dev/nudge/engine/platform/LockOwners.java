package dev.nudge.engine.platform;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.BufferedReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.agrona.UnsafeApi;

/** Finds who holds the lock that a thread waits for. The JDK's usual means leave out virtual threads. This is slow. */
public final class LockOwners {
    private static final String WAITING = "- waiting to lock ";
    private static final String LOCKED = "- locked ";
    private static final Pattern FRAME = Pattern.compile("at (?:\\S*/)?([^/\\s]+)\\.([^.]+)\\((.+):(\\d{1,9})\\)");

    private LockOwners() {}

    /** Whether a thread waits, with no time limit, for a monitor or for one of the JDK's locks. */
    public static boolean awaitsLock(Thread thread) {
        Object blocker = LockSupport.getBlocker(thread);
        String type = blocker == null ? "" : blocker.getClass().getName();
        return switch (thread.getState()) {
            case BLOCKED -> true;
            case WAITING -> type.matches("java\\.util\\.concurrent\\.locks\\.(Reentrant|Stamped).*");
            default -> false;
        };
    }

    /** The stack of the owner. Empty if there is none, as for a read lock, or if this JVM does not show it. */
    public static Optional<StackTraceElement[]> stackOfOwner(Thread waiter) {
        try {
            if (waiter.getState() == Thread.State.BLOCKED) {
                return ownerOfMonitor(waiter);
            }
            if (LockSupport.getBlocker(waiter) instanceof AbstractOwnableSynchronizer lock
                    && JvmAccess.hasOffHeapBuffers()) {
                long field = UnsafeApi.objectFieldOffset(AbstractOwnableSynchronizer.class, "exclusiveOwnerThread");
                return Optional.ofNullable((Thread) UnsafeApi.getReferenceVolatile(lock, field))
                        .map(Thread::getStackTrace);
            }
            return Optional.empty();
        } catch (IOException | UnsupportedOperationException | LinkageError notShown) {
            return Optional.empty();
        }
    }

    /** Whether a stack is that of a coroutine which waits for its next turn. */
    public static boolean isSuspended(StackTraceElement[] stack) {
        List<String> coroutines = List.of(CarriedCoroutine.class.getName(), HandOffCoroutine.class.getName());
        return Stream.of(stack)
                .anyMatch(
                        frame -> frame.getMethodName().equals("suspend") && coroutines.contains(frame.getClassName()));
    }

    /** Only a thread dump shows the monitors of virtual threads, and it can only go to a new file. */
    private static Optional<StackTraceElement[]> ownerOfMonitor(Thread waiter) throws IOException {
        Path folder = Files.createTempDirectory("nudge-threads");
        Path dump = folder.resolve("dump.txt").toAbsolutePath();
        try {
            ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                    .dumpThreads(dump.toString(), HotSpotDiagnosticMXBean.ThreadDumpFormat.TEXT_PLAIN);
            Optional<String> monitor =
                    firstThread(dump, lines -> lines.getFirst().startsWith("#" + waiter.threadId() + " ")).stream()
                            .filter(line -> line.startsWith(WAITING))
                            .map(line -> line.substring(WAITING.length()))
                            .findFirst();
            List<String> owner =
                    monitor.isEmpty() ? List.of() : firstThread(dump, lines -> lines.contains(LOCKED + monitor.get()));
            return owner.isEmpty() ? Optional.empty() : Optional.of(frames(owner));
        } finally {
            Files.deleteIfExists(dump);
            Files.delete(folder);
        }
    }

    /** The lines of the first thread that matches, or none. An empty line follows each thread. */
    private static List<String> firstThread(Path dump, Predicate<List<String>> wanted) throws IOException {
        try (BufferedReader reader = Files.newBufferedReader(dump)) {
            List<String> lines = new ArrayList<>();
            for (String line; (line = reader.readLine()) != null; ) {
                if (!line.isBlank()) {
                    lines.add(line.strip());
                } else if (!lines.isEmpty() && wanted.test(lines)) {
                    return lines;
                } else {
                    lines.clear();
                }
            }
            return List.of();
        }
    }

    private static StackTraceElement[] frames(List<String> lines) {
        return lines.stream()
                .map(FRAME::matcher)
                .filter(Matcher::matches)
                .map(frame -> new StackTraceElement(
                        frame.group(1), frame.group(2), frame.group(3), Integer.parseInt(frame.group(4))))
                .toArray(StackTraceElement[]::new);
    }
}
