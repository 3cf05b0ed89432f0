package dev.nudge.models.fabric;

import dev.nudge.InputException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

/** What a fabric needs from the program that runs it, beyond the API. */
public interface Tooling {
    /** Finds classes on the class path, compiles nothing, and wants no details. */
    Tooling PLAIN = new Tooling() {};

    /** The class that implements {@code kind} in a {@code .java} file. */
    default Class<?> compile(Path file, Class<?> kind) {
        throw new InputException("only the nudge command compiles " + file + "; give the name of its class instead");
    }

    /** Where to look for a class that is given by name. */
    default ClassLoader classes() {
        return Objects.requireNonNullElse(
                Thread.currentThread().getContextClassLoader(), Tooling.class.getClassLoader());
    }

    /** Who is to be given the details of a run as it ends, if anyone. They cost memory for every flow. */
    default Optional<Consumer<Details>> detailsListener() {
        return Optional.empty();
    }
}
