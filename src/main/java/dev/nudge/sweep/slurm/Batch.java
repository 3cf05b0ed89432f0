package dev.nudge.sweep.slurm;

import dev.nudge.store.Staging;
import dev.nudge.store.StorageException;
import dev.nudge.sweep.SweepFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The folder of one submission: its script, its tasks' logs, and its job's id for as long as that may be alive. */
record Batch(Path jobs, int number) {
    /** The submissions so far. */
    static List<Batch> in(Path sweep) {
        return IntStream.iterate(1, number -> number + 1)
                .mapToObj(number -> numbered(sweep, number))
                .takeWhile(batch -> Files.exists(batch.folder()))
                .toList();
    }

    static Batch next(Path sweep) {
        return numbered(sweep, in(sweep).size() + 1);
    }

    String name() {
        return "slurm" + number;
    }

    Path folder() {
        return jobs.resolve(Integer.toString(number));
    }

    Path script() {
        return folder().resolve("job.sh");
    }

    void writeScript(String text) {
        try {
            Files.createDirectories(folder());
        } catch (IOException failure) {
            throw new StorageException(folder(), failure);
        }
        Staging.replace(script(), text);
    }

    /** Leaves no trace of a submission that Slurm refused. */
    void discard() {
        try {
            Files.delete(script());
            Files.delete(folder());
            Files.delete(jobs);
        } catch (IOException inUse) {
            // Earlier submissions are in it.
        }
    }

    void remember(String job) {
        Staging.replace(jobFile(), job + "\n");
    }

    Optional<String> job() {
        try {
            return Optional.of(Files.readString(jobFile()).strip());
        } catch (NoSuchFileException ended) {
            return Optional.empty();
        } catch (IOException failure) {
            throw new StorageException(jobFile(), failure);
        }
    }

    /** Slurm will give the id to another job one day. */
    void forgetJob() {
        try {
            Files.deleteIfExists(jobFile());
        } catch (IOException failure) {
            throw new StorageException(jobFile(), failure);
        }
    }

    private Path jobFile() {
        return folder().resolve("job-id");
    }

    private static Batch numbered(Path sweep, int number) {
        return new Batch(sweep.toAbsolutePath().resolve(SweepFolder.JOBS), number);
    }
}
