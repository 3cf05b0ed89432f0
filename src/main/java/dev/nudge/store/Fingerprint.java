package dev.nudge.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nudge.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The SHA-256 of a file that a model was made from. That of a folder covers the class files below it. */
public record Fingerprint(String path, String sha256) {
    public static List<Fingerprint> of(List<Path> files) {
        return files.stream().map(Fingerprint::of).toList();
    }

    /** The path of the first file whose content is not what it was. Files may have moved. */
    public static Optional<String> firstChange(List<Fingerprint> before, List<Fingerprint> now) {
        return IntStream.range(0, Math.max(before.size(), now.size()))
                .filter(i -> i >= before.size()
                        || i >= now.size()
                        || !before.get(i).sha256.equals(now.get(i).sha256))
                .mapToObj(i -> (i < now.size() ? now : before).get(i).path)
                .findFirst();
    }

    private static Fingerprint of(Path file) {
        MessageDigest digest = newDigest();
        try (OutputStream sink = new DigestOutputStream(OutputStream.nullOutputStream(), digest)) {
            if (Files.isDirectory(file)) {
                for (Path member : classesBelow(file)) {
                    sink.write((file.relativize(member) + "\0").getBytes(UTF_8));
                    copy(member, sink);
                }
            } else {
                copy(file, sink);
            }
        } catch (IOException failure) {
            throw new InputException("cannot read " + file + ": " + StorageException.reason(failure), failure);
        }
        return new Fingerprint(file.toString(), HexFormat.of().formatHex(digest.digest()));
    }

    /** Only classes, since a class path such as {@code .} may hold the results themselves. */
    private static List<Path> classesBelow(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder.resolve("."))) {
            return all.filter(file -> file.toString().endsWith(".class"))
                    .sorted()
                    .toList();
        } catch (UncheckedIOException failure) {
            throw new IOException(failure.getMessage(), failure);
        }
    }

    private static void copy(Path file, OutputStream sink) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            in.transferTo(sink);
        }
    }

    private static MessageDigest newDigest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException impossible) {
            throw new AssertionError(impossible);
        }
    }
}
