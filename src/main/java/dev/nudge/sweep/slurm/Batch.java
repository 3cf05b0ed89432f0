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
import java.util.stream.Stream;

/**
 * The folder of one submission: its script and its tasks' logs. The file {@code unconfirmed} is there from just before
 * {@code sbatch} starts until its outcome is known, and {@code job-id} for as long as the job may be alive.
 */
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

    Path log(int task) {
        return folder().resolve("task-" + task + ".log");
    }

    /** Whether a task has started, which proves that Slurm accepted the job. */
    boolean hasLogs() {
        try (Stream<Path> files = Files.list(folder())) {
            return files.anyMatch(file -> file.toString().endsWith(".log"));
        } catch (IOException failure) {
            throw new StorageException(folder(), failure);
        }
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
        confirm();
        try {
            Files.delete(script());
            Files.delete(folder());
            Files.delete(jobs);
        } catch (IOException inUse) {
            // Earlier submissions are in it.
        }
    }

    /** Notes that a job is about to be submitted to some clusters, or with none to the local one. */
    void markUnconfirmed(String clusters) {
        Staging.replace(unconfirmedFile(), clusters + "\n");
    }

    /** The clusters to search, if it is not known whether Slurm accepted the job. */
    Optional<String> unconfirmed() {
        return read(unconfirmedFile());
    }

    void confirm() {
        delete(unconfirmedFile());
    }

    void remember(Job job) {
        Staging.replace(jobFile(), job.text() + "\n");
        confirm();
    }

    Optional<Job> job() {
        return read(jobFile()).map(Job::parse);
    }

    /** Slurm will give the id to another job one day. */
    void forgetJob() {
        delete(jobFile());
    }

    private static Optional<String> read(Path file) {
        try {
            return Optional.of(Files.readString(file).strip());
        } catch (NoSuchFileException absent) {
            return Optional.empty();
        } catch (IOException failure) {
            throw new StorageException(file, failure);
        }
    }

    private static void delete(Path file) {
        try {
            Files.deleteIfExists(file);
        } catch (IOException failure) {
            throw new StorageException(file, failure);
        }
    }

    Path unconfirmedFile() {
        return folder().resolve("unconfirmed");
    }

    private Path jobFile() {
        return folder().resolve("job-id");
    }

    private static Batch numbered(Path sweep, int number) {
        return new Batch(sweep.toAbsolutePath().resolve(SweepFolder.JOBS), number);
    }
}
