package dev.nudge.store;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.nudge.InputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The right to write to a folder of results. The system takes it back from a process that is killed. */
public final class FolderLock implements AutoCloseable {
    private static final String FILE = ".lock";

    /** Closing any channel to a file drops this process's lock on it, so a second claim must not get that far. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path folder;
    private final boolean created;
    private final FileChannel channel;

    private FolderLock(Path folder, boolean created, FileChannel channel) {
        this.folder = folder;
        this.created = created;
        this.channel = channel;
    }

    /** Creates the folder if need be, and locks it. */
    public static FolderLock acquire(Path folder) {
        boolean created = !Files.exists(folder);
        if (!created && !Files.isDirectory(folder)) {
            throw new InputException(folder + " is a file, but results need a folder");
        }
        try {
            Path real = (created ? Files.createDirectories(folder) : folder).toRealPath();
            if (HELD.add(real)) {
                FileChannel channel = null;
                try {
                    channel = FileChannel.open(real.resolve(FILE), CREATE, WRITE);
                } finally {
                    if (channel == null) {
                        HELD.remove(real);
                    }
                }
                // The last holder removes the file before it lets go, and a lock on a removed file keeps nobody out.
                if (lock(channel) && Files.exists(real.resolve(FILE))) {
                    return new FolderLock(real, created, channel);
                }
                channel.close();
                HELD.remove(real);
            }
        } catch (IOException failure) {
            throw new InputException("cannot write to " + folder + ": " + StorageException.reason(failure), failure);
        }
        throw new InputException(folder + " is in use by another run or sweep; wait for it, or choose another folder");
    }

    /** Lets go, and removes a folder that was made for nothing. */
    @Override
    public void close() {
        try (channel) {
            Files.deleteIfExists(folder.resolve(FILE));
            if (created) {
                Files.delete(folder);
            }
        } catch (IOException notEmpty) {
            // The folder holds results, as it should.
        } finally {
            HELD.remove(folder);
        }
    }

    private static boolean lock(FileChannel channel) {
        try {
            return channel.tryLock() != null;
        } catch (IOException unsupported) {
            // Cluster file systems are often mounted without locks, and must still take results.
            return true;
        }
    }
}
