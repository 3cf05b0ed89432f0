package dev.nudge.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;

/**
 * Atomic writes. Each file goes to the disk under a hidden name, and only when all are there do they take their own
 * names, in the order of writing. So a full disk changes nothing, and no reader sees half a file.
 */
public final class Staging implements AutoCloseable {
    /** What goes into a file. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private final List<Path> files = new ArrayList<>();

    /** Replaces one file with a text. */
    public static void replace(Path file, String text) {
        try (Staging staging = new Staging()) {
            staging.add(file, out -> out.write(text.getBytes(UTF_8)));
            staging.commit();
        }
    }

    /** Waits until a file's content is on the disk. */
    public static void sync(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file, WRITE)) {
            channel.force(false);
        } catch (ClosedByInterruptException interrupted) {
            throw new CancellationException("interrupted while writing " + file);
        }
    }

    public void add(Path file, Content content) {
        files.add(file);
        try {
            try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(draftOf(file)))) {
                content.writeTo(out);
            }
            sync(draftOf(file));
        } catch (IOException failure) {
            throw new StorageException(file, failure);
        }
    }

    public void commit() {
        for (Path file : files) {
            try {
                Files.move(draftOf(file), file, ATOMIC_MOVE, REPLACE_EXISTING);
            } catch (IOException failure) {
                throw new StorageException(file, failure);
            }
        }
        files.stream().map(file -> file.toAbsolutePath().getParent()).distinct().forEach(Staging::syncNames);
        files.clear();
    }

    /** Removes what was not committed. */
    @Override
    public void close() {
        for (Path file : files) {
            try {
                Files.deleteIfExists(draftOf(file));
            } catch (IOException stuck) {
                // The failure that brought us here says more, and the next write reuses the name.
            }
        }
    }

    private static void syncNames(Path folder) {
        try (FileChannel channel = FileChannel.open(folder, READ)) {
            channel.force(true);
        } catch (IOException unsupported) {
            // Not every system can open a folder. The files are whole either way.
        }
    }

    private static Path draftOf(Path file) {
        return file.resolveSibling("." + file.getFileName() + ".part");
    }
}
