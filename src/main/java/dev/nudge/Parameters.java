package dev.nudge;

import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;

/**
 * The settings given to a run. A scenario declares a parameter by reading it, with its default. A setting that the
 * scenario never reads is an error, as is a value out of range. Numbers may be written {@code 1e9} or {@code 1_000}.
 */
public interface Parameters {
    /** A whole number from {@code least} to {@code most}. */
    int integer(String name, int fallback, int least, int most);

    /** A whole number that is not negative. */
    default int integer(String name, int fallback) {
        return integer(name, fallback, 0, Integer.MAX_VALUE);
    }

    /** A whole number that is not negative and may be large: a time, a delay or a size. */
    long ticks(String name, long fallback);

    /** A number from {@code least} to {@code most}. */
    double number(String name, double fallback, double least, double most);

    /** Any finite number. */
    default double number(String name, double fallback) {
        return number(name, fallback, -Double.MAX_VALUE, Double.MAX_VALUE);
    }

    /** {@code true} or {@code false}. */
    boolean flag(String name, boolean fallback);

    /** One of some words, in any letter case. The first is the default. */
    String choice(String name, String fallback, String... others);

    /** Any text. */
    String text(String name, String fallback);

    /**
     * An input file, relative to the working directory. It is an {@link InputException} if it cannot be read. Sweeps and
     * saved runs keep its fingerprint, and refuse to mix results from before and after it changed. A {@link
     * Sweep} in Java does so for a file that is set or varied; name a default one in {@link Sweep#inputs}.
     */
    default Path file(String name, String fallback) {
        return Path.of(text(name, fallback));
    }

    /** As {@link #file(String, String)}, for a file that may be left out. */
    default Optional<Path> file(String name) {
        return text(name, "").isEmpty() ? Optional.empty() : Optional.of(file(name, ""));
    }

    /** The names that the run was given, for a model whose parameters are not known in advance. */
    Set<String> given();
}
