package dev.nudge.tools.explore.run;

import dev.nudge.Parameters;
import dev.nudge.engine.platform.Carrier;
import dev.nudge.explore.ClusterScenario;
import dev.nudge.tools.explore.fault.FaultModel;
import dev.nudge.tools.explore.fault.Hash;
import dev.nudge.tools.explore.fault.RunPlan;
import dev.nudge.tools.explore.fault.Script;
import dev.nudge.tools.explore.node.Machine;
import dev.nudge.tools.explore.node.RunningNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** One run: it builds the cluster, lets its events happen, and keeps the first violation. */
public final class ClusterRun {
    /** A run that schedules more events than this is taken never to end. It also bounds the run's memory. */
    private static final long MOST_EVENTS = 5_000_000;

    private final EventQueue queue = new EventQueue();
    private final Checks checks = new Checks(this);
    private final Declarations declarations = new Declarations(this);
    private final List<Machine> machines = new ArrayList<>();
    private final RunLog log;
    private final long seed;
    private final FaultModel model;
    private final Injector injector;
    private final SimulatedNetwork network;
    private final Workload workload;

    /** Written with release and read with acquire, so a watchdog that finds it unchanged can also read the run's state. */
    private final AtomicLong progress;

    private @Nullable RunningNode running;
    private @Nullable Carrier carrier;
    private @Nullable Thread carrierThread;
    private @Nullable Violation violation;
    private int logSizeAtViolation = Integer.MAX_VALUE;
    private long fingerprint;
    private boolean over;

    /**
     * Builds the cluster. No node runs yet.
     *
     * @param progress is counted up whenever model code returns
     */
    public ClusterRun(
            ClusterScenario scenario, Parameters parameters, RunPlan plan, boolean logged, AtomicLong progress) {
        this.progress = progress;
        log = new RunLog(logged, queue);
        Script script = plan.script();
        seed = script.seed();
        scenario.describe(declarations, parameters);
        model = declarations.seal();
        injector = new Injector(this, model, plan.faults(model));
        workload = new Workload(script);
        network = new SimulatedNetwork(
                this, model.nodes().size(), seed, declarations.leastLatency, declarations.mostLatency);
        for (Declarations.DeclaredRole role : declarations.roles) {
            for (int index = 0; index < role.size(); index++) {
                int address = role.address(index);
                machines.add(new Machine(this, address, index, role.program(), injector.driftOf(address)));
                queue.add(0, machines.getLast()::start);
            }
        }
        injector.keepTimesOf(script.faults());
        queue.add(model.healTime(), () -> {
            log.add(LogEntry.Kind.RECOVERY, -1, "all faults have healed");
            // The restarts of this instant are behind this event, and come first.
            queue.add(queue.now(), () -> checks.afterEvent(-1, true));
        });
        queue.add(
                model.healTime() + declarations.healedPeriod,
                () -> queue.add(queue.now(), () -> {
                    over = true;
                    checks.atEnd(script.listedUntil() != Long.MAX_VALUE || !workload.isUsed());
                }));
    }

    /** Runs to the end, or to the first violation. */
    public RunResult run() {
        try {
            while (!over) {
                step();
            }
        } finally {
            close();
        }
        return result();
    }

    /** Lets the next event happen. */
    public void step() {
        showProgress();
        try {
            queue.runNext();
        } catch (RuntimeException | AssertionError | LinkageError | StackOverflowError thrownByACheck) {
            threw(-1, thrownByACheck);
        }
        limitEvents(-1);
    }

    public boolean isOver() {
        return over;
    }

    public long nextTime() {
        return queue.nextTime();
    }

    public long fingerprint() {
        return fingerprint;
    }

    /** Unwinds the code that still waits, whose threads would otherwise never be collected. */
    public void close() {
        over = true;
        machines.forEach(Machine::shutDown);
    }

    public RunResult result() {
        // A lack of progress could be had by leaving out the clients' work, so that of the healed period is not listed.
        long listedUntil =
                violation != null && violation.kind() == Violation.Kind.EVENTUALLY ? model.healTime() : Long.MAX_VALUE;
        Script script = new Script(
                seed,
                List.copyOf(injector.injected()),
                violation == null ? List.of() : workload.before(listedUntil),
                listedUntil);
        return new RunResult(
                violation,
                script,
                model.names(),
                network.messages(),
                checks.reached(),
                checks.undecided(),
                fingerprint,
                log.first(logSizeAtViolation));
    }

    /** Called by a watchdog: gives the run up, because the model code on a thread has not returned. */
    public RunResult abandon(Thread thread) {
        RunningNode node = running;
        Thread stuck = node == null ? thread : node.threadOr(thread);
        violate(Violation.Kind.HANG, "", node == null ? -1 : node.address(), "it is" + placeIn(stuck.getStackTrace()));
        RunResult result = result();
        stuck.interrupt();
        return result;
    }

    public EventQueue queue() {
        return queue;
    }

    public RunLog log() {
        return log;
    }

    public Injector injector() {
        return injector;
    }

    public SimulatedNetwork network() {
        return network;
    }

    public Workload workload() {
        return workload;
    }

    public long seed() {
        return seed;
    }

    public String nameOf(int node) {
        return model.name(node);
    }

    /** The node whose code is running, if any is. */
    public @Nullable RunningNode running() {
        return running;
    }

    public void setRunning(@Nullable RunningNode node) {
        running = node;
    }

    /** The engine may call {@link #step} on different threads. */
    @SuppressWarnings("ReferenceEquality")
    public Carrier carrier() {
        if (carrier == null || carrierThread != Thread.currentThread()) {
            carrierThread = Thread.currentThread();
            carrier = new Carrier();
        }
        return carrier;
    }

    /** Called when a node has finished handling a message or a timer. */
    public void afterEvent(int node) {
        fingerprint = Hash.of(fingerprint + node, queue.now());
        if (!over) {
            checks.afterEvent(node, queue.now() >= model.healTime());
        }
    }

    /** Ends a run that has scheduled too many events. */
    public void limitEvents(int node) {
        if (queue.scheduled() > MOST_EVENTS) {
            violate(Violation.Kind.LIVELOCK, "", node, "it has had " + MOST_EVENTS + " messages and timers");
        }
    }

    public void violate(Violation.Kind kind, String name, int node, String detail) {
        violate(new Violation(kind, name, queue.now(), node, detail, null), log.size());
    }

    /** Reports what model code threw. A lack of memory may be another run's doing, so it is no finding. */
    public void threw(int node, Throwable thrown) {
        if (thrown instanceof OutOfMemoryError full) {
            throw full;
        }
        String detail = Objects.requireNonNullElse(thrown.getMessage(), "thrown") + placeIn(thrown.getStackTrace());
        violate(
                new Violation(Violation.Kind.EXCEPTION, thrown.getClass().getName(), queue.now(), node, detail, thrown),
                log.size());
    }

    void violate(Violation found, int logSize) {
        if (violation == null) {
            violation = found;
            logSizeAtViolation = logSize;
        }
        over = true;
    }

    /** Stops code that has caught its {@link Unwind} from adding to a history. */
    void requireLiveCaller() {
        if (running == null) {
            throw new IllegalStateException("only a node's code can add to a history");
        }
        running.requireRunning();
    }

    void showProgress() {
        progress.setRelease(progress.getPlain() + 1);
    }

    Checks checks() {
        return checks;
    }

    Machine machine(int address) {
        return machines.get(address);
    }

    /** The innermost line that is neither the JDK's nor the simulator's. */
    private static String placeIn(StackTraceElement[] stack) {
        return Arrays.stream(stack)
                .filter(frame -> !frame.getClassName()
                        .matches("(java|jdk|sun|dev\\.nudge\\.(engine|tools\\.explore\\.(run|node|history)))\\..*"))
                .findFirst()
                .map(frame -> " at " + frame.getFileName() + ":" + frame.getLineNumber())
                .orElse(" at an unknown place");
    }
}
