package dev.nudge.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Results could not be written. The message is fit to show as it is. */
public final class StorageException extends UncheckedIOException {
    private static final long serialVersionUID = 1;

    public StorageException(Path file, IOException cause) {
        super(
                "cannot write " + file + ": " + reason(cause) + ". What was saved before is intact; free some space or"
                        + " mend the folder, then run the same command again",
                cause);
    }

    /** The cause in words: the JDK gives only the path for the commonest ones. */
    public static String reason(IOException failure) {
        return switch (failure) {
            case AccessDeniedException _ -> "permission denied";
            case NoSuchFileException _ -> "no such file or folder";
            case FileAlreadyExistsException _ -> "a file is in the way";
            case FileSystemException other when other.getReason() != null -> other.getReason();
            default -> String.valueOf(failure.getMessage());
        };
    }
}
