package dev.nudge.sweep.journal;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.nudge.store.Staging;
import dev.nudge.store.StorageException;
import dev.nudge.sweep.outcome.Outcome;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * One process's finished runs, appended to a file that is its alone and is never opened for writing again.
 *
 * <p>A record is its payload's length, the payload's CRC-32C and the payload. So a kill, a full disk or a power cut can
 * tear only the end of a file, readers can tell, and nothing needs repair or a lock, even across machines.
 */
public final class Journal implements AutoCloseable {
    public static final String FOLDER = "journal";
    static final String ENDING = ".runs";
    static final int HEADER_BYTES = 2 * Integer.BYTES;

    private static final long SYNC_NANOS = 1_000_000_000;

    private final Path folder;
    private final Path file;
    private @Nullable OutputStream out;
    private @Nullable StorageException failure;
    private boolean closed;
    private volatile boolean unsynced;
    private long syncedAt = System.nanoTime();

    /** The file appears with the first outcome. */
    public Journal(Path sweep, String writer) {
        folder = sweep.resolve(FOLDER);
        file = folder.resolve(writer + "-" + UUID.randomUUID() + ENDING);
    }

    static int checksum(byte[] payload) {
        CRC32C crc = new CRC32C();
        crc.update(payload);
        return (int) crc.getValue();
    }

    /** Once this returns, the outcome outlives the process. */
    public synchronized void append(Outcome outcome) {
        if (failure != null) {
            // Readers stop at the torn record, and would never see one written after it.
            throw failure;
        }
        if (closed) {
            return;
        }
        try {
            byte[] payload = OutcomeCodec.encode(outcome);
            ByteBuffer record = ByteBuffer.allocate(HEADER_BYTES + payload.length);
            record.putInt(payload.length).putInt(checksum(payload)).put(payload);
            if (out == null) {
                Files.createDirectories(folder);
                out = Files.newOutputStream(file, CREATE_NEW, WRITE);
            }
            out.write(record.array());
            unsynced = true;
        } catch (IOException cause) {
            failure = new StorageException(file, cause);
            throw failure;
        }
    }

    /** Makes the outcomes outlive the machine, at most once a second: a sync takes longer than a short run. */
    public void syncIfDue() {
        if (unsynced && System.nanoTime() - syncedAt > SYNC_NANOS) {
            unsynced = false;
            try {
                Staging.sync(file);
            } catch (IOException cause) {
                throw new StorageException(file, cause);
            }
            syncedAt = System.nanoTime();
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        try {
            if (out != null) {
                out.close();
                if (failure == null && !Thread.currentThread().isInterrupted()) {
                    Staging.sync(file);
                }
            }
        } catch (IOException cause) {
            throw new StorageException(file, cause);
        }
    }
}
