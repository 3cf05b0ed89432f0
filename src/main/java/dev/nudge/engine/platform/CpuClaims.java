package dev.nudge.engine.platform;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one user's runs from pinning to the same CPU. A claim is a lock on one byte of an empty file, so the system
 * drops it however the process ends.
 */
final class CpuClaims {
    /** Kept open for good: closing any descriptor of a file drops all of the process's locks on it. */
    private static @Nullable FileChannel file;

    private CpuClaims() {}

    /** Claims a CPU, or returns null if another run has it or claims cannot be made here. */
    static synchronized @Nullable FileLock claim(int cpu) {
        try {
            if (file == null || !file.isOpen()) {
                String user = System.getProperty("user.name", "").replaceAll("\\W", "_");
                file = FileChannel.open(
                        Path.of(System.getProperty("java.io.tmpdir"), "nudge-cpus-" + user + ".lock"),
                        StandardOpenOption.CREATE,
                        StandardOpenOption.WRITE,
                        LinkOption.NOFOLLOW_LINKS);
            }
            return file.tryLock(cpu, 1, false);
        } catch (IOException | OverlappingFileLockException unavailable) {
            return null;
        }
    }

    static void release(FileLock claim) {
        try {
            claim.release();
        } catch (IOException closed) {
            // The claim went with the file.
        }
    }
}
