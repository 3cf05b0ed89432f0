package dev.nudge.tools.explore.fault;

import dev.nudge.explore.Fault;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Draws a run's faults from its {@link FaultMix}. Most outages are aimed: the mix picks some sites, and the node that is
 * at such a site is struck there and then. A site's chance falls with how often it comes up, so an election gets as many
 * faults as all the heartbeats do.
 */
final class RandomFaults implements FaultSource {
    private static final int SITE_SLOTS = 1024;

    private final FaultModel model;
    private final FaultMix mix;
    private final RandomGenerator random;
    private final int mostFaults;
    private final int[] visits = new int[SITE_SLOTS];

    private int outages;
    private int messageFaults;
    private long nextUnaimed;

    RandomFaults(FaultModel model, RunPlan.Drawn plan) {
        this.model = model;
        this.mix = new FaultMix(model, plan.mix());
        this.random = Hash.stream(Hash.of(plan.seed(), -2));
        this.mostFaults = plan.mostFaults();
        this.nextUnaimed = unaimedAfter(mix.onset);
    }

    @Override
    public @Nullable Injection at(FaultPoint point) {
        if (point.faults >= mostFaults) {
            return null;
        }
        return switch (point.kind) {
            case CLOCK -> mix.drifts && random.nextBoolean() ? drift(point) : null;
            case UNSYNCED -> random.nextInt(4) > 0 ? diskDamage(point) : null;
            case CHOICE ->
                random.nextDouble() < mix.chanceAt(point.choice.hashCode(), 6) / 2
                        ? ofNode(point, Fault.RARE_CHOICE, 0)
                        : null;
            case END_OF_INSTANT -> null;
            case SYNC, IDLE -> outage(point);
            case SEND -> {
                Injection outage = outage(point);
                yield outage != null ? outage : messageFault(point);
            }
        };
    }

    private @Nullable Injection drift(FaultPoint point) {
        long size = random.nextBoolean() ? model.maxDrift() : random.nextLong(model.maxDrift() + 1);
        return ofNode(point, Fault.CLOCK_DRIFT, random.nextBoolean() ? size : -size);
    }

    private @Nullable Injection diskDamage(FaultPoint point) {
        boolean torn = model.allows(Fault.TORN_WRITE, point.node)
                && (!model.allows(Fault.LOST_WRITE, point.node) || random.nextBoolean());
        return ofNode(point, torn ? Fault.TORN_WRITE : Fault.LOST_WRITE, random.nextInt(1 << 20));
    }

    private @Nullable Injection ofNode(FaultPoint point, Fault fault, long amount) {
        return model.allows(fault, point.node)
                ? Injection.at(point, fault, List.of(point.node), List.of(), amount)
                : null;
    }

    private @Nullable Injection messageFault(FaultPoint point) {
        if (messageFaults >= mix.mostMessageFaults || point.time < mix.onset || mix.messageFaults.isEmpty()) {
            return null;
        }
        double chance = mix.chanceAt(~point.site, 6) / 2;
        if (chance == 0 || random.nextDouble() >= chance) {
            return null;
        }
        Fault fault = oneOf(mix.messageFaults);
        if (!model.allows(fault, point.node) || !model.allows(fault, point.peer)) {
            return null;
        }
        messageFaults++;
        boolean reorders = model.allows(Fault.REORDER, point.node) && model.allows(Fault.REORDER, point.peer);
        boolean late = fault != Fault.DROP && (fault != Fault.DUPLICATE || reorders);
        return Injection.at(point, fault, List.of(point.node), List.of(point.peer), late ? mix.length(random) : 0);
    }

    private @Nullable Injection outage(FaultPoint point) {
        if (outages >= mix.mostOutages || mix.outages.isEmpty()) {
            return null;
        }
        int victim;
        if (point.time >= nextUnaimed) {
            nextUnaimed = unaimedAfter(point.time);
            victim = random.nextInt(model.nodes().size());
        } else if (isAimedAt(point)) {
            victim = point.kind == FaultPoint.Kind.SEND && random.nextInt(8) == 0 ? point.peer : point.node;
        } else {
            return null;
        }
        Fault fault = oneOf(mix.outages);
        if (!model.allows(fault, victim)) {
            return null;
        }
        outages++;
        if (fault == Fault.PARTITION || fault == Fault.ONE_WAY_PARTITION) {
            return partition(point, fault, victim);
        }
        List<Integer> victims = new ArrayList<>(List.of(victim));
        if (fault == Fault.CRASH && random.nextInt(16) == 0) {
            victims.addAll(others(fault, victim, true));
        }
        return Injection.at(point, fault, victims, List.of(), mix.length(random));
    }

    private boolean isAimedAt(FaultPoint point) {
        double chance = mix.chanceAt(point.site, 2);
        if (chance == 0) {
            return false;
        }
        int seen = ++visits[(int) point.site & (SITE_SLOTS - 1)];
        double allowance = mix.outagesPerSite * (0.1 + (double) point.time / model.healTime());
        return point.time >= mix.onset && random.nextDouble() < chance * Math.min(1, allowance / seen);
    }

    /** Cuts the victim off, alone or with some others, from all nodes or from its own role. Some may still reach both sides. */
    private @Nullable Injection partition(FaultPoint point, Fault fault, int victim) {
        List<Integer> far = others(fault, victim, random.nextBoolean());
        if (far.isEmpty()) {
            far = others(fault, victim, false);
        }
        if (far.isEmpty()) {
            return null;
        }
        List<Integer> near = new ArrayList<>(List.of(victim));
        int moved = random.nextBoolean() ? 0 : random.nextInt(far.size());
        boolean bridged = random.nextInt(4) == 0;
        for (int i = 0; i < moved; i++) {
            Integer node = far.remove(/* index */ random.nextInt(far.size()));
            if (!bridged) {
                near.add(node);
            }
        }
        Collections.sort(near);
        return fault == Fault.ONE_WAY_PARTITION && random.nextBoolean()
                ? Injection.at(point, fault, far, near, mix.length(random))
                : Injection.at(point, fault, near, far, mix.length(random));
    }

    private List<Integer> others(Fault fault, int victim, boolean ofItsRole) {
        int role = model.nodes().get(victim).role();
        return IntStream.range(0, model.nodes().size())
                .filter(node -> node != victim && model.allows(fault, node))
                .filter(node -> !ofItsRole || model.nodes().get(node).role() == role)
                .boxed()
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private long unaimedAfter(long time) {
        return mix.unaimedOutages == 0
                ? Long.MAX_VALUE
                : time + (long) (random.nextDouble(2) * model.healTime() / mix.unaimedOutages);
    }

    private Fault oneOf(List<Fault> faults) {
        return faults.get(random.nextInt(faults.size()));
    }
}
