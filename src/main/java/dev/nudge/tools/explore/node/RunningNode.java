package dev.nudge.tools.explore.node;

import dev.nudge.explore.Disk;
import dev.nudge.explore.Node;
import dev.nudge.explore.Role;
import dev.nudge.tools.explore.fault.Hash;
import dev.nudge.tools.explore.fault.Script;
import dev.nudge.tools.explore.run.ClusterRun;
import dev.nudge.tools.explore.run.EventQueue;
import dev.nudge.tools.explore.run.LogEntry;
import dev.nudge.tools.explore.run.Unwind;
import dev.nudge.tools.explore.run.Violation;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A {@link Node} from one start until it stops. After that, whatever would have an effect throws {@link Unwind}. */
public final class RunningNode implements Node {
    /** Longer than any run, and short enough that sums and drift cannot overflow. */
    static final long FOREVER = 1L << 59;

    private final ClusterRun run;
    private final Machine machine;
    private final RandomGenerator random;
    private final Activities activities;
    private final Disk disk;
    private final Queue<Envelope> inbox = new ArrayDeque<>();
    private final Queue<Activities.Wait> receivers = new ArrayDeque<>();

    private @Nullable Receiver receiver;
    private @Nullable NodeExecutor executor;
    private int loops;
    private boolean stopped;

    RunningNode(ClusterRun run, Machine machine, long seed) {
        this.run = run;
        this.machine = machine;
        this.random = Hash.stream(seed);
        this.disk = new NodeDisk(this, machine, run.injector());
        this.activities = new Activities(run, this);
    }

    @Override
    public int index() {
        return machine.index();
    }

    @Override
    public int address() {
        return machine.address();
    }

    @Override
    public void send(int to, Object message) {
        requireRunning();
        run.network().send(machine, to, Objects.requireNonNull(message, "a message cannot be null"));
        run.limitEvents(address());
    }

    @Override
    public void onMessage(Receiver callback) {
        requireRunning();
        receiver = callback;
        // One timer for each, so that the checks run between them. Later arrivals join the inbox, to keep the order.
        inbox.forEach(_ -> handleNextSoon());
    }

    @Override
    public Optional<Envelope> receive(Duration timeout) {
        requireRunning();
        if (receiver != null) {
            throw new IllegalStateException("this node's messages go to its onMessage callback, so it cannot receive");
        }
        Activities.Wait wait = activities.newWait();
        if (inbox.isEmpty()) {
            receivers.add(wait);
            wait.await(afterLocal(nanos(timeout)));
            receivers.remove(wait);
        }
        return Optional.ofNullable(inbox.poll());
    }

    @Override
    public void sleep(Duration time) {
        requireRunning();
        activities.newWait().await(afterLocal(nanos(time)));
    }

    @Override
    public boolean await(CompletableFuture<?> future, Duration timeout) {
        requireRunning();
        if (!future.isDone()) {
            Activities.Wait wait = activities.newWait();
            var _ = future.whenComplete((_, _) -> at(run.queue().now(), _ -> wait.end()));
            wait.await(afterLocal(nanos(timeout)));
        }
        return future.isDone();
    }

    @Override
    public void after(Duration delay, Runnable callback) {
        schedule(nanos(delay), _ -> callback.run());
    }

    @Override
    public void spawn(Role.Program activity) {
        schedule(0, _ -> activities.start(activity));
    }

    @Override
    public void repeat(Duration interval, Operation operation) throws Exception {
        requireRunning();
        if (!interval.isPositive()) {
            throw new IllegalArgumentException("the interval between operations must be above 0, but is " + interval);
        }
        int loop = loops++;
        for (long previous = run.queue().now() - 1; ; ) {
            Script.Operation next = run.workload()
                    .next(
                            address(),
                            loop,
                            nanos(interval),
                            previous,
                            run.queue().now());
            activities.newWait().await(Math.max(next.time(), run.queue().now()));
            operation.run(run.workload().start(next));
            requireRunning();
            previous = next.time();
        }
    }

    @Override
    public Disk disk() {
        return disk;
    }

    @Override
    public Clock clock() {
        return machine.clock();
    }

    @Override
    public ScheduledExecutorService executor() {
        if (executor == null) {
            executor = new NodeExecutor(this, machine.clock());
        }
        return executor;
    }

    @Override
    public RandomGenerator random() {
        return random;
    }

    @Override
    public boolean rarely(String name) {
        requireRunning();
        return run.injector().chooses(address(), name);
    }

    @Override
    public void always(String name, boolean condition) {
        requireRunning();
        if (!condition) {
            run.violate(Violation.Kind.ALWAYS, name, address(), "");
            throw new Unwind();
        }
    }

    @Override
    public void note(String text) {
        requireRunning();
        run.injector().noting(text);
        run.log().add(LogEntry.Kind.NOTE, address(), text);
    }

    /** Hands a message to the callback, or to the activity that has waited longest for one. */
    public void deliver(int from, Object message) throws Exception {
        if (receiver != null && inbox.isEmpty()) {
            receiver.receive(from, message);
            return;
        }
        inbox.add(new Envelope(from, message));
        if (receiver != null) {
            handleNextSoon();
        } else if (!receivers.isEmpty()) {
            receivers.remove().end();
        }
    }

    /** Throws unless this node is up and its own code is the caller. */
    @SuppressWarnings("ReferenceEquality")
    public void requireRunning() {
        RunningNode caller = run.running();
        if (caller != this) {
            throw new IllegalStateException(
                    stopped
                            ? "the Node of " + run.nameOf(address())
                                    + " is used after its crash; a restart gets a new one"
                            : run.nameOf(address()) + " is used by "
                                    + (caller == null ? "a check or another thread" : run.nameOf(caller.address()))
                                    + ", but only its own code may use it");
        }
        if (stopped || run.isOver()) {
            throw new Unwind();
        }
    }

    /** The thread of the activity that is running, or else the one given. */
    public Thread threadOr(Thread loop) {
        return activities.threadOr(loop);
    }

    /** Has this node do something after a delay by its own clock. */
    EventQueue.Event schedule(long delay, Machine.Work work) {
        requireRunning();
        run.limitEvents(address());
        return at(afterLocal(delay), work);
    }

    /** Has this node do something at a true time, unless it has stopped by then. */
    EventQueue.Event at(long time, Machine.Work work) {
        Timer timer = new Timer(work);
        run.queue().add(time, timer);
        return timer;
    }

    /** What code throws while it is being unwound, such as a library's wrapper of the {@link Unwind}, is no finding. */
    void threw(Throwable thrown) {
        if (thrown instanceof OutOfMemoryError || !(stopped || run.isOver())) {
            run.threw(address(), thrown);
        }
    }

    Activities activities() {
        return activities;
    }

    void stop() {
        stopped = true;
    }

    private void handleNextSoon() {
        schedule(0, _ -> {
            Envelope next = inbox.poll();
            if (next != null) {
                Objects.requireNonNull(receiver).receive(next.from(), next.message());
            }
        });
    }

    private long afterLocal(long delay) {
        return run.queue().now() + machine.clock().trueLength(Math.clamp(delay, 0, FOREVER));
    }

    private static long nanos(Duration time) {
        return Math.clamp(TimeUnit.NANOSECONDS.convert(time), 0, FOREVER);
    }

    private final class Timer extends EventQueue.Event implements Machine.Work {
        private final Machine.Work work;

        Timer(Machine.Work work) {
            this.work = work;
        }

        @Override
        protected void happen() {
            if (!stopped) {
                machine.perform(this);
            }
        }

        @Override
        public void doOn(RunningNode node) throws Exception {
            work.doOn(node);
        }
    }
}
