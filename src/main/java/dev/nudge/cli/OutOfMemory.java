package dev.nudge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;

/** What the command says when the heap is too small. Running it says so and ends the process, without using the heap. */
final class OutOfMemory implements Runnable {
    private static final long MEGABYTES = Runtime.getRuntime().maxMemory() >> 20;

    /** How much a model needs cannot be known until it has run, so this suggests about four times as much. */
    static final String ADVICE = "The heap holds " + MEGABYTES + " MB. Give it more, as with NUDGE_JAVA_OPTS=-Xmx"
            + Math.ceilDiv(4 * MEGABYTES, 1024) + "g, if the machine has that much.";

    static final String MESSAGE = "out of memory. " + ADVICE;

    private final byte[] line = ("nudge: " + MESSAGE + "\n").getBytes(UTF_8);
    private final PrintStream err = System.err;
    private final Runtime runtime = Runtime.getRuntime();

    @Override
    public void run() {
        try {
            err.write(line, 0, line.length);
        } finally {
            runtime.halt(Main.FAILED);
        }
    }
}
