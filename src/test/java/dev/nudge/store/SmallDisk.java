package dev.nudge.store;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;

/** A disk in memory that can be filled to leave any amount of room. */
public final class SmallDisk implements AutoCloseable {
    public static final int BLOCK = 64;
    private static final int SIZE = 1 << 18;

    private final FileSystem disk = Jimfs.newFileSystem(Configuration.unix().toBuilder()
            .setBlockSize(BLOCK)
            .setMaxSize(SIZE)
            .build());

    public Path path(String name) {
        return disk.getPath("/", name);
    }

    public void leave(int bytes) throws IOException {
        free();
        long room = Files.getFileStore(path("")).getUsableSpace();
        Files.write(path("ballast"), new byte[(int) room - bytes]);
    }

    public void free() throws IOException {
        Files.deleteIfExists(path("ballast"));
    }

    @Override
    public void close() throws IOException {
        disk.close();
    }
}
