package dev.nudge.explore;

import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.random.RandomGenerator;

/**
 * One node, from a start until it crashes. Only its own code may use it, and that code must take time, threads and random
 * numbers from here alone.
 *
 * <p>The program and what it {@linkplain #spawn spawns} may wait. Callbacks, which handle messages and timers, may not. A
 * node's code runs one piece at a time, and takes no simulated time. A crash, or the end of the run, unwinds it with an
 * {@link Error}, which it should not catch.
 */
public interface Node {
    /** A message, and the address of its sender. */
    record Envelope(int from, Object message) {}

    /** Handles messages. */
    @FunctionalInterface
    interface Receiver {
        /** Handles one message, without waiting. */
        void receive(int from, Object message) throws Exception;
    }

    /** One operation of a client. */
    @FunctionalInterface
    interface Operation {
        /** Does it, and may wait. Its choices should come from {@code random}, so that they outlast shrinking. */
        void run(RandomGenerator random) throws Exception;
    }

    /** Its index in its role. */
    int index();

    /** Its address in the cluster. */
    int address();

    /** Sends a message. It is handed over by reference: do not change it afterwards. */
    void send(int to, Object message);

    /** Has all messages handled by a callback, beginning with those that are waiting to be received. */
    void onMessage(Receiver receiver);

    /** Waits for the next message, or for the timeout. It is an error after {@link #onMessage}. */
    Optional<Envelope> receive(Duration timeout);

    /** Waits. */
    void sleep(Duration time);

    /** Waits until this node's other code completes a future, or for the timeout. Returns whether it is done. */
    boolean await(CompletableFuture<?> future, Duration timeout);

    /** Runs a callback after a delay. To cancel timers, use {@link #executor}. */
    void after(Duration delay, Runnable callback);

    /** Starts more code that may wait, as soon as the caller next waits or returns. */
    void spawn(Role.Program activity);

    /**
     * Does operations one after another until the run ends, and so never returns. Each run draws its own pace, from a quarter
     * of {@code interval} to four times it. Shrinking leaves out the operations that a failure does not need.
     */
    void repeat(Duration interval, Operation operation) throws Exception;

    /** Its disk. */
    Disk disk();

    /** Its clock, in UTC. A run starts at the beginning of the year 2000. */
    Clock clock();

    /**
     * Runs tasks as this node's callbacks, in simulated time. Waiting for one of its futures is waiting as in {@link #await}.
     * What a task given to {@code execute} throws is a violation; other tasks keep an exception in their future.
     */
    ScheduledExecutorService executor();

    /** Its random numbers. {@link java.util.Random#from} makes a {@code Random} of them. */
    RandomGenerator random();

    /** False, unless the search picks this moment for a {@link Fault#RARE_CHOICE}: take the unusual path then. */
    boolean rarely(String name);

    /** Ends the run with a violation if the condition is false. */
    void always(String name, boolean condition);

    /** Adds a line to the story of a failure, as "leads term 3". The search also aims faults at such moments. */
    void note(String text);
}
