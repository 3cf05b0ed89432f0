package dev.nudge.perf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One run of a program: what it printed, how long it took, and its peak resident memory. */
record Trial(String output, double seconds, double megabytes) {
    static Trial of(List<String> command) {
        try {
            Path log = Files.createTempFile("nudge-perf", ".txt");
            long began = System.nanoTime();
            Process process = new ProcessBuilder(command)
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            double peak = 0;
            while (!process.waitFor(100, TimeUnit.MILLISECONDS)) {
                peak = Math.max(peak, peakOf(process));
            }
            Trial trial = new Trial(Files.readString(log), (System.nanoTime() - began) / 1e9, peak);
            Files.delete(log);
            if (process.exitValue() != 0) {
                throw new IllegalStateException(command + " failed:\n" + trial.output);
            }
            return trial;
        } catch (IOException | InterruptedException failure) {
            throw new IllegalStateException(command + " could not be run", failure);
        }
    }

    /** What the first group of a pattern matches in the output. */
    String find(String pattern) {
        Matcher matcher = Pattern.compile(pattern, Pattern.MULTILINE).matcher(output);
        if (!matcher.find()) {
            throw new IllegalStateException("nothing matches " + pattern + " in:\n" + output);
        }
        return matcher.group(1);
    }

    String digest() {
        return find("\"digest\": \"(\\w+)");
    }

    /** Events per second, as Nudge, ROSS and the programs here each print them. */
    double rate() {
        return Double.parseDouble(find("(?:\"eventsPerSecond\": |Event Rate \\(events/sec\\) +|^(?=\\d+$))([\\d.E]+)"));
    }

    private static double peakOf(Process process) {
        try {
            String status = Files.readString(Path.of("/proc/" + process.pid() + "/status"));
            return Double.parseDouble(status.replaceAll("(?s).*VmHWM:\\s*(\\d+).*", "$1")) / 1024;
        } catch (IOException | NumberFormatException ended) {
            return 0;
        }
    }
}
