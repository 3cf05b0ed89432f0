package dev.nudge.cli;

import dev.nudge.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Refuses, before a run starts, an output that would replace one of its inputs or another output. */
final class OutputPaths {
    /** The names that {@code --out} writes in its folder. */
    private static final Pattern SAVED =
            Pattern.compile("result\\.json|report\\.html|histograms\\.hlog|timeseries\\.csv|flows\\.csv|.*\\.hgrm");

    private OutputPaths() {}

    /** An input may be a folder on the class path. */
    static void requireSafe(List<Path> inputs, @Nullable Path trace, @Nullable Path out) {
        if (trace != null) {
            // The trace is renamed into place, which would remove a device or a pipe.
            if (Files.exists(trace) && !Files.isRegularFile(trace)) {
                throw new InputException("--trace needs an ordinary file, which " + trace + " is not");
            }
            for (Path input : inputs) {
                if (isSame(trace, input)
                        || (real(trace).startsWith(real(input))
                                && trace.toString().endsWith(".class"))) {
                    throw new InputException(
                            "--trace " + trace + " would overwrite " + input + ", which the model is made from");
                }
            }
            if (out != null && isSavedIn(out, trace)) {
                throw new InputException("--trace " + trace + " names a file that --out writes");
            }
        }
        for (Path input : inputs) {
            if (out != null && isSavedIn(out, input)) {
                throw new InputException(
                        "--out " + out + " could overwrite " + input + ", which the model is made from");
            }
        }
    }

    private static boolean isSavedIn(Path folder, Path file) {
        String name = String.valueOf(real(file).getFileName());
        return SAVED.matcher(name).matches() && isSame(file, folder.resolve(name));
    }

    private static boolean isSame(Path one, Path other) {
        try {
            return Files.isSameFile(one, other);
        } catch (IOException notBothThere) {
            return real(one).equals(real(other));
        }
    }

    private static Path real(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException notThereYet) {
            return path.toAbsolutePath().normalize();
        }
    }
}
