package dev.nudge.sweep.journal;

import dev.nudge.InputException;
import dev.nudge.store.StorageException;
import dev.nudge.sweep.outcome.Outcome;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;

/** Follows a sweep's {@link Journal}s, which others may still be writing. */
public final class JournalReader {
    private final Path folder;
    private final String pattern;
    private final Map<Path, Long> positions = new HashMap<>();

    /** Reads the journals of the writers whose names match a glob. */
    public JournalReader(Path sweep, String writers) {
        folder = sweep.resolve(Journal.FOLDER);
        pattern = writers + "-*" + Journal.ENDING;
    }

    /** Passes on the outcomes that have been written since the last call. */
    public void catchUp(Consumer<Outcome> sink) {
        if (!Files.isDirectory(folder)) {
            return;
        }
        Path reading = folder;
        try (DirectoryStream<Path> listing = Files.newDirectoryStream(folder, pattern)) {
            TreeSet<Path> files = new TreeSet<>();
            listing.forEach(files::add);
            for (Path file : files) {
                reading = file;
                positions.put(file, read(file, positions.getOrDefault(file, 0L), sink));
            }
        } catch (ClosedByInterruptException interrupted) {
            throw new CancellationException("interrupted while reading " + reading);
        } catch (IOException failure) {
            throw new InputException("cannot read " + reading + ": " + StorageException.reason(failure), failure);
        }
    }

    /** Returns the position after the last whole record. What lies beyond is torn, or still being written. */
    private static long read(Path file, long start, Consumer<Outcome> sink) throws IOException {
        long position = start;
        // NFS refreshes a file's cached size only when the file is opened, so the size must come from the open file.
        try (SeekableByteChannel channel = Files.newByteChannel(file)) {
            long size = channel.size();
            DataInputStream in =
                    new DataInputStream(new BufferedInputStream(Channels.newInputStream(channel.position(start))));
            while (position + Journal.HEADER_BYTES <= size) {
                int length = in.readInt();
                int checksum = in.readInt();
                if (length <= 0 || length > size - position - Journal.HEADER_BYTES) {
                    break;
                }
                byte[] payload = in.readNBytes(length);
                if (Journal.checksum(payload) != checksum) {
                    break;
                }
                sink.accept(OutcomeCodec.decode(payload));
                position += Journal.HEADER_BYTES + length;
            }
        }
        return position;
    }
}
