package dev.nudge.cli;

import dev.nudge.text.TextFiles;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.tools.SimpleJavaFileObject;
import org.jspecify.annotations.Nullable;

/** A user's Java file, in any encoding that {@link TextFiles} reads: the one named on the command line, or a helper. */
final class SourceFile extends SimpleJavaFileObject {
    private static final int MOST_BYTES = 16 << 20;

    private final Path path;

    /** The class that a helper must hold. Empty for the main file. */
    private final String binaryName;

    private @Nullable String text;

    private SourceFile(Path path, String binaryName) {
        super(path.toUri(), Kind.SOURCE);
        this.path = path;
        this.binaryName = binaryName;
    }

    /** Reads the file at once, so that a failure is not reported as the compiler's. */
    static SourceFile main(Path path) {
        SourceFile file = new SourceFile(path, "");
        file.text = TextFiles.read(path, MOST_BYTES);
        return file;
    }

    /** The Java files in a folder, if there is one. Each is read only if the compiler needs it. */
    static List<SourceFile> helpersIn(Path folder, String packageName) {
        File[] files = folder.toFile().listFiles((_, name) -> name.endsWith(Kind.SOURCE.extension));
        String prefix = packageName.isEmpty() ? "" : packageName + ".";
        return Arrays.stream(files == null ? new File[0] : files)
                .filter(File::isFile)
                .map(file ->
                        new SourceFile(file.toPath(), prefix + file.getName().replaceFirst("\\.java$", "")))
                .toList();
    }

    Path path() {
        return path;
    }

    String binaryName() {
        return binaryName;
    }

    @Override
    public CharSequence getCharContent(boolean ignoreEncodingErrors) {
        if (text == null) {
            text = TextFiles.read(path, MOST_BYTES);
        }
        return text;
    }

    @Override
    public String getName() {
        return path.toString();
    }

    /** A helper that is also compiled on the class path is used only if it is newer. */
    @Override
    public long getLastModified() {
        return path.toFile().lastModified();
    }

    /** As with {@code java File.java}, the main file's public class need not be named after it. */
    @Override
    public boolean isNameCompatible(String simpleName, Kind kind) {
        return binaryName.isEmpty()
                ? kind == Kind.SOURCE && !simpleName.endsWith("-info")
                : super.isNameCompatible(simpleName, kind);
    }
}
