package dev.nudge.engine.kernel.process;

import static dev.nudge.engine.spec.Event.ORIGIN;
import static dev.nudge.engine.spec.Event.PAYLOAD;
import static dev.nudge.engine.spec.Event.ROUTE;
import static dev.nudge.engine.spec.Event.TIME;

import dev.nudge.engine.context.Envelope;
import dev.nudge.engine.context.PendingRead;
import dev.nudge.engine.kernel.queue.PendingEvents;
import dev.nudge.engine.kernel.queue.Window;
import dev.nudge.engine.platform.Carrier;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.NetworkSpec;
import dev.nudge.engine.spec.Time;

/** What the processes of one partition share: the ready queue, the slice of work, and the pending events that wake them. */
public final class Scheduler {
    /** Nothing in the partition will ever again happen before this time. */
    public long lowWater;

    /** What is left of the slice: events, reads and holds. */
    public int budget;

    /** Whether the host is to hear of each process's progress. */
    public boolean reportsProgress;

    final ProcessHost host;
    final ReadyQueue ready;
    final ArrayPool arrays = new ArrayPool();

    /** How many processes wait in the calendar only because they got too far ahead, and how often one has. */
    int paced;

    long pacingWaits;

    private final PendingEvents pending;
    private final Window window;

    public Scheduler(ProcessHost host, PendingEvents pending, int pes, boolean otherWorkers, Settings settings) {
        this.host = host;
        this.pending = pending;
        this.window = pending.window;
        this.ready = new ReadyQueue(pes, otherWorkers, settings);
    }

    public boolean hasReady() {
        return !ready.isEmpty();
    }

    /** No process that is ready or running does anything before this. */
    public long earliestReady() {
        return ready.earliest();
    }

    public int paced() {
        return paced;
    }

    public long pacingWaits() {
        return pacingWaits;
    }

    /** Runs the next ready process as far as it can go. */
    public void resumeNext(Carrier carrier) {
        ready.take().resume(carrier);
        ready.stopped();
    }

    /** Runs a process that was woken when none was ready, and so has no need to queue. */
    public void resumeAtOnce(KernelProcess process, Carrier carrier) {
        ready.bypass(process.readyTime());
        process.resume(carrier);
        ready.stopped();
    }

    void progressed(int pe) {
        if (reportsProgress) {
            host.progressed(pe);
        }
    }

    long windowLimit() {
        return window.limit();
    }

    /**
     * An alarm carries the time and step of the same process's next alarm, as its payload and its origin. The origin is
     * inverted, so that the alarm follows every message of its own time and step: such a message is in time.
     */
    void setAlarm(int pe, long time, int step, long nextAlarm, int nextAlarmStep) {
        pending.add(time, Event.route(step, pe, Event.CONTROL, 0), ~nextAlarmStep, nextAlarm, null);
    }

    /**
     * Hands the running process the window's next event, if that is its next message on a network and is in time for its
     * read. A process thus reads its whole share of a window in one turn.
     */
    boolean takeFromWindow(int pe, NetworkSpec<?> network, PendingRead read, Envelope<Object> envelope) {
        // A process that is ready may have more for the group before.
        // Whatever is yet to be sent on the network arrives a latency after the window began, or later.
        if (hasReady() || !window.frontIsBefore(Time.plus(lowWater, network.latency()))) {
            return false;
        }
        long time = window.first(TIME);
        long route = window.first(ROUTE);
        if (Event.receiver(route) != pe
                || Event.port(route) != network.port()
                || read.endsBefore(time, Event.step(route))) {
            return false;
        }
        long payload = window.first(PAYLOAD);
        envelope.fill(time, route, window.first(ORIGIN), payload, pending.objects.remove(route, payload));
        window.removeFirst();
        return true;
    }
}
