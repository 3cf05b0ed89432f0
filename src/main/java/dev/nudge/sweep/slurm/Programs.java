package dev.nudge.sweep.slurm;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/** Runs other programs, with no shell between. */
@FunctionalInterface
interface Programs {
    /** What a program printed, and its exit status. */
    record Reply(int status, String out, String err) {}

    Reply run(List<String> command) throws IOException, InterruptedException;

    /** Runs a program that is on the path. */
    static Reply onPath(List<String> command) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(command);
        // A user's own filters for squeue would hide the job, and it would pass for finished.
        builder.environment().keySet().removeIf(name -> name.startsWith("SQUEUE_"));
        // These would make sbatch block until the job ends, or turn a single task into an array.
        builder.environment().keySet().removeAll(List.of("SBATCH_WAIT", "SBATCH_ARRAY_INX"));
        Process process = builder.start();
        try {
            process.getOutputStream().close();
            Future<String> out = collect(process.getInputStream());
            Future<String> err = collect(process.getErrorStream());
            return new Reply(process.waitFor(), out.get(), err.get());
        } catch (ExecutionException unreadable) {
            throw new IOException(unreadable);
        } finally {
            process.destroy();
        }
    }

    private static Future<String> collect(InputStream stream) {
        FutureTask<String> text = new FutureTask<>(() -> new String(stream.readAllBytes(), Charset.defaultCharset()));
        Thread.ofPlatform().daemon().start(text);
        return text;
    }
}
