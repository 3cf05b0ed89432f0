package dev.nudge.cli;

import dev.nudge.engine.run.settings.Progress;
import java.util.Locale;

/** One line on a terminal, redrawn in place and wiped at the end. Anywhere else it is silent. */
final class ProgressBar implements AutoCloseable {
    private static final int WIDTH = 30;
    private static final String WIPE = "\r\033[K";
    private static final double QUIET_SECONDS = 0.3;

    private final Terminal terminal;
    private final long began = System.nanoTime();
    private double first = -1;
    private double firstAt;
    private double reached;
    private boolean drawn;

    ProgressBar(Terminal terminal) {
        this.terminal = terminal;
    }

    void show(Progress progress) {
        if (terminal.interactive()) {
            progress.fraction()
                    .ifPresentOrElse(
                            this::show,
                            () -> draw(String.format(
                                    Locale.ROOT, "at time %,d after %s", progress.time(), clock(seconds()))));
        }
    }

    /** The time left is judged from the first report on, since a resumed sweep does not start from nothing. */
    void show(double fraction) {
        reached = Math.clamp(fraction, reached, 1);
        if (first < 0) {
            first = reached;
            firstAt = seconds();
        }
        if (terminal.interactive()) {
            int full = (int) (reached * WIDTH);
            String left =
                    reached > first ? clock((seconds() - firstAt) * (1 - reached) / (reached - first)) + " left" : "";
            draw("[" + "#".repeat(full) + "-".repeat(WIDTH - full) + "] " + (int) (100 * reached) + "%  " + left);
        }
    }

    @Override
    public void close() {
        if (drawn) {
            terminal.err().print(WIPE);
            terminal.err().flush();
        }
    }

    private void draw(String line) {
        if (seconds() > QUIET_SECONDS) {
            drawn = true;
            terminal.err().print(WIPE + line);
            terminal.err().flush();
        }
    }

    private double seconds() {
        return (System.nanoTime() - began) / 1e9;
    }

    private static String clock(double seconds) {
        long whole = Math.round(seconds);
        return whole < 3600
                ? String.format(Locale.ROOT, "%d:%02d", whole / 60, whole % 60)
                : String.format(Locale.ROOT, "%d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60);
    }
}
