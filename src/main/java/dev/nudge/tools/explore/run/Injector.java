package dev.nudge.tools.explore.run;

import dev.nudge.explore.Fault;
import dev.nudge.tools.explore.fault.FaultModel;
import dev.nudge.tools.explore.fault.FaultPoint;
import dev.nudge.tools.explore.fault.FaultPoint.Kind;
import dev.nudge.tools.explore.fault.FaultSource;
import dev.nudge.tools.explore.fault.Hash;
import dev.nudge.tools.explore.fault.Injection;
import dev.nudge.tools.explore.node.Machine;
import dev.nudge.tools.explore.node.SimulatedDisk;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Asks the run's {@link FaultSource} at each point where a fault can happen, and carries out the answer. */
public final class Injector {
    private final ClusterRun run;
    private final FaultModel model;
    private final FaultSource source;
    private final FaultPoint point = new FaultPoint();
    private final List<Injection> injected = new ArrayList<>();

    /** A hash of what the running node is doing: its role, the class of the message in hand, and its notes. */
    private long activity;

    Injector(ClusterRun run, FaultModel model, FaultSource source) {
        this.run = run;
        this.model = model;
        this.source = source;
    }

    public void beginEvent(int node) {
        activity = model.nodes().get(node).role();
    }

    void handling(Object message) {
        activity = Hash.of(activity, classOf(message));
    }

    /** Notes that differ only in their numbers are one site. */
    public void noting(String text) {
        int words = 0;
        for (int i = 0; i < text.length(); i++) {
            words = Character.isLetter(text.charAt(i)) ? 31 * words + text.charAt(i) : words;
        }
        activity = Hash.of(activity, words);
    }

    /** Returns the fault of this message, if it has one. */
    @Nullable
    Injection beforeSend(Machine sender, int to, Object message) {
        point.peer = to;
        Injection injection = ask(Kind.SEND, sender.address(), classOf(message));
        if (injection == null
                || outage(injection, sender, "sends " + message.getClass().getSimpleName())) {
            return null;
        }
        record(injection, sender.address(), () -> {
            String what = message + " to " + model.name(to);
            String late = RunLog.millis(endOf(injection, point.time) - point.time);
            return switch (injection.fault()) {
                case DROP -> "loses " + what;
                case DUPLICATE -> "duplicates " + what + (injection.amount() > 0 ? ", the copy " + late + " late" : "");
                case REORDER -> "lets others overtake, for " + late + ", " + what;
                default -> "delays, by " + late + ", " + what;
            };
        });
        return injection;
    }

    public void beforeSync(Machine machine) {
        Injection injection = ask(Kind.SYNC, machine.address(), 0);
        if (injection != null) {
            outage(injection, machine, "syncs");
        }
    }

    public void afterEvent(Machine machine) {
        Injection injection = ask(Kind.IDLE, machine.address(), 0);
        if (injection != null) {
            outage(injection, machine, "");
        }
    }

    /** Has each scripted outage happen at its time, also if the event that it was aimed at is no longer there. */
    void keepTimesOf(List<Injection> faults) {
        faults.stream()
                .mapToLong(Injection::time)
                .filter(time -> time < model.healTime())
                .distinct()
                .forEach(time -> run.queue().add(time, this::atEndOfInstant));
    }

    public boolean chooses(int node, String name) {
        point.choice = name;
        Injection injection = ask(Kind.CHOICE, node, 0);
        if (injection != null) {
            record(injection, node, () -> "takes the rare choice \"" + name + "\"");
        }
        return injection != null;
    }

    /** The drift of a node's clock, in parts per million. */
    long driftOf(int node) {
        Injection injection = ask(Kind.CLOCK, node, 0);
        if (injection == null) {
            return 0;
        }
        long drift = Math.clamp(injection.amount(), -model.maxDrift(), model.maxDrift());
        record(
                injection,
                node,
                () -> "has a clock that runs " + Math.abs(drift) / 1e4 + (drift < 0 ? "% slow" : "% fast"));
        return drift;
    }

    /** When a fault that starts at a time ends: at the latest, when all heal. */
    long endOf(Injection injection, long start) {
        return Math.min(start + Math.min(injection.amount(), model.healTime()), model.healTime());
    }

    List<Injection> injected() {
        return injected;
    }

    private void atEndOfInstant() {
        if (run.queue().nextTime() == run.queue().now()) {
            run.queue().add(run.queue().now(), this::atEndOfInstant);
            return;
        }
        for (Injection due = ask(Kind.END_OF_INSTANT, 0, 0); due != null; due = ask(Kind.END_OF_INSTANT, 0, 0)) {
            outage(due, run.machine(0), "");
        }
    }

    private @Nullable Injection ask(Kind kind, int node, int detail) {
        long now = run.queue().now();
        if (now >= model.healTime()) {
            return null;
        }
        point.step = point.time == now ? point.step + 1 : 0;
        point.time = now;
        point.kind = kind;
        point.node = node;
        point.site = Hash.of(activity, 8L * detail + kind.name().hashCode());
        point.faults = injected.size();
        return source.at(point);
    }

    /** Carries out a crash, a pause or a partition, and returns false for any other fault. */
    private boolean outage(Injection injection, Machine running, String aboutTo) {
        long end = endOf(injection, point.time);
        switch (injection.fault()) {
            case PARTITION, ONE_WAY_PARTITION -> partition(injection, end);
            case CRASH, PAUSE -> stop(injection, end, running, aboutTo);
            default -> {
                return false;
            }
        }
        return true;
    }

    private void partition(Injection injection, long end) {
        boolean both = injection.fault() == Fault.PARTITION;
        run.network().cut(injection.nodes(), injection.peers(), end);
        if (both) {
            run.network().cut(injection.peers(), injection.nodes(), end);
        }
        record(
                injection,
                -1,
                () -> (both ? "no messages pass between " : "no messages pass from ") + names(injection.nodes())
                        + (both ? " and " : " to ") + names(injection.peers()) + " until " + RunLog.millis(end));
    }

    private void stop(Injection injection, long end, Machine running, String aboutTo) {
        List<Integer> victims = injection.nodes().stream()
                .filter(node -> run.machine(node).isUp() && run.machine(node).pausedUntil() <= point.time)
                .toList();
        if (victims.isEmpty()) {
            return;
        }
        injected.add(injection.withNodes(victims, List.of()));
        for (int node : victims) {
            Machine victim = run.machine(node);
            String when = node == running.address() && !aboutTo.isEmpty() ? " just before it " + aboutTo : "";
            if (injection.fault() == Fault.PAUSE) {
                run.log().add(LogEntry.Kind.FAULT, node, "pauses" + when);
                victim.pause(end);
            } else {
                run.log().add(LogEntry.Kind.FAULT, node, "crashes" + when);
                victim.crash(end);
                damageDisk(victim);
            }
        }
        if (!running.isUp() && !aboutTo.isEmpty()) {
            throw new Unwind();
        }
    }

    private void damageDisk(Machine machine) {
        SimulatedDisk disk = machine.disk();
        int unsynced = disk.unsynced();
        Injection injection = unsynced == 0 ? null : ask(Kind.UNSYNCED, machine.address(), 0);
        if (injection != null) {
            boolean torn = injection.fault() == Fault.TORN_WRITE;
            int lost = torn ? disk.tear(injection.amount()) : disk.lose(injection.amount());
            record(
                    injection,
                    machine.address(),
                    () -> (torn ? "loses or tears " : "loses ") + lost + " of " + unsynced + " unsynced writes");
        }
        disk.sync();
    }

    private void record(Injection injection, int node, Supplier<String> words) {
        injected.add(injection);
        if (run.log().isOn()) {
            run.log().add(LogEntry.Kind.FAULT, node, words.get());
        }
    }

    private String names(List<Integer> nodes) {
        return nodes.stream().map(model::name).collect(Collectors.joining(", ", "{", "}"));
    }

    /** The name of a hidden class, such as a lambda's, differs from one JVM to the next. */
    private static int classOf(Object message) {
        Class<?> type = message.getClass();
        return type.isHidden() ? 0 : type.getName().hashCode();
    }
}
