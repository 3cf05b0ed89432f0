package dev.nudge.cli;

import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassFileVersion;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeTransform;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import picocli.CommandLine;

/**
 * Writes a copy of picocli that the start-up cache can hold, which saves a fifth of a short command's time. Its classes are
 * built for Java 5, and JDK 25 caches none that lacks stack maps. The launcher keeps the copy beside the cache.
 */
public final class CacheablePicocli {
    /** Code that passes through a transform is given stack maps, if its class is of a version that has them. */
    private static final ClassTransform TO_JAVA_8 = ClassTransform.transformingMethodBodies(CodeTransform.ACCEPT_ALL)
            .andThen((copy, part) -> copy.with(
                    part instanceof ClassFileVersion ? ClassFileVersion.of(ClassFile.JAVA_8_VERSION, 0) : part));

    private CacheablePicocli() {}

    /** Takes the path of the jar to write. */
    public static void main(String[] args) throws IOException, URISyntaxException {
        Path original = Path.of(CommandLine.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        ClassFile classes = ClassFile.of(ClassFile.StackMapsOption.GENERATE_STACK_MAPS);
        try (ZipInputStream in = new ZipInputStream(Files.newInputStream(original));
                ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(Path.of(args[0])))) {
            for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                if (entry.getName().matches("picocli/.*\\.class")) {
                    out.putNextEntry(new ZipEntry(entry.getName()));
                    out.write(classes.transformClass(classes.parse(in.readAllBytes()), TO_JAVA_8));
                }
            }
        }
    }
}
