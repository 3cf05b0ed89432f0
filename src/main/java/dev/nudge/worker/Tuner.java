package dev.nudge.worker;

import dev.nudge.Protocol;
import dev.nudge.blueprint.Connection;
import dev.nudge.blueprint.Wiring;
import dev.nudge.plan.Layout;
import dev.nudge.platform.Cores;
import dev.nudge.run.Run;
import dev.nudge.run.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses what the user left open, by experiment. The champion setting runs for a stretch, then a challenger gets a
 * short trial and takes over if it is clearly faster. Stretches grow, so trials take an ever smaller share of the run.
 */
final class Tuner {
    /** What to do after a leg. */
    enum Move {
        STAY,
        REBALANCE,
        SWITCH
    }

    private static final long TRIAL_NANOS = 12_000_000;
    private static final long LONGEST_STRETCH_NANOS = 4_000_000_000L;

    /** A model this large starts on all cores: it has the parallelism, and moving its events later is slow. */
    private static final int LARGE = 4096;

    /** A worker needs about this much work within each lookahead to pay for hearing from the others. */
    private static final double WORK_PER_WINDOW_NANOS = 1500;

    /** Workers this busy cannot be beaten by fewer, or by another protocol. */
    private static final double EFFICIENT = 0.72;

    private static final double CLEARLY = 1.07;
    private static final double UNBALANCED = 1.12;

    private final Settings settings;
    private final int cores;
    private Setting champion;
    private @Nullable Setting challenger;
    private double championRate;
    private long stretch = TRIAL_NANOS;
    private long changeCost;
    private int trials;
    private int rebalancings;

    /** How many more times in a row the load may be rebalanced before the stretches grow again. */
    private int rebalancingsLeft = 8;

    private String reason;

    Tuner(Run run) {
        settings = run.settings();
        cores = settings.cores() == Settings.AUTO ? Cores.usable() : Math.min(settings.cores(), Cores.usable());
        Protocol protocol = settings.protocol() == Protocol.AUTO ? Protocol.POKE : settings.protocol();
        int pes = run.blueprint().roster().size();
        if (settings.workers() != Settings.AUTO) {
            champion = new Setting(settings.workers(), protocol);
            reason = "the default for that many workers";
        } else if (pes >= LARGE && mostWorkers() > 1) {
            champion = new Setting(Math.min(mostWorkers(), 2 * pes / LARGE), protocol);
            reason = "the model has " + pes + " PEs";
        } else {
            champion = new Setting(1, protocol);
            reason = mostWorkers() == 1 ? "there is room for no more" : "the run was too short to gain from more";
        }
    }

    /** The setting for the next leg. */
    Setting setting() {
        return challenger == null ? champion : challenger;
    }

    /** How long the next leg should be. Changing a large model's layout is slow, so its legs are longer. */
    long legNanos() {
        boolean open = settings.workers() == Settings.AUTO ? mostWorkers() > 1 : champion.workers() > 1 && mayAdjust();
        if (!open) {
            return Long.MAX_VALUE / 4;
        }
        return challenger == null ? Math.max(stretch, 8 * changeCost) : Math.max(TRIAL_NANOS, 2 * changeCost);
    }

    void changeTook(long nanos) {
        changeCost = nanos;
    }

    /** Whether the workers' shares are the tuner's to change. */
    boolean mayRebalance() {
        return settings.partitions() == Settings.AUTO;
    }

    /** Notes that the model cannot be cut into as many partitions as the setting has workers. */
    void limitTo(int partitions) {
        if (settings.workers() == Settings.AUTO) {
            if (challenger == null || partitions == champion.workers()) {
                champion = new Setting(partitions, champion.protocol());
                challenger = null;
                reason = "the model cannot be cut into more parts";
            } else {
                challenger = new Setting(partitions, challenger.protocol());
            }
        }
    }

    Move after(Leg leg, Wiring wiring, Layout layout) {
        if (mayRebalance() && layout.partitions() > 1 && leg.imbalance() > UNBALANCED && rebalancingsLeft > 0) {
            rebalancingsLeft--;
            return Move.REBALANCE;
        }
        return challenger == null ? afterStretch(leg, wiring) : afterTrial(leg, challenger);
    }

    void rebalanced(boolean changed) {
        rebalancings += changed ? 1 : 0;
        rebalancingsLeft = changed ? rebalancingsLeft : 0;
    }

    List<String> choices() {
        List<String> choices = new ArrayList<>();
        if (settings.workers() == Settings.AUTO || settings.protocol() == Protocol.AUTO) {
            choices.add("auto chose " + champion + ": " + reason + ".");
        }
        if (rebalancings > 0) {
            choices.add("auto moved PEs between workers " + rebalancings + (rebalancings == 1 ? " time" : " times")
                    + " to even out the load.");
        }
        return choices;
    }

    private Move afterStretch(Leg leg, Wiring wiring) {
        championRate = leg.eventsPerSecond();
        stretch = Math.min(LONGEST_STRETCH_NANOS, stretch * 5 / 2);
        rebalancingsLeft = Math.max(rebalancingsLeft, 1);
        List<Setting> rivals = rivals(leg, wiring);
        if (rivals.isEmpty()) {
            return Move.STAY;
        }
        challenger = rivals.get(trials++ % rivals.size());
        rebalancingsLeft = Math.max(rebalancingsLeft, 2);
        return Move.SWITCH;
    }

    private Move afterTrial(Leg leg, Setting tried) {
        challenger = null;
        double ratio = leg.eventsPerSecond() / championRate;
        // A tie goes to the setting with fewer workers.
        boolean wins = ratio > (tried.workers() < champion.workers() ? 1 : CLEARLY);
        reason = String.format(
                Locale.ROOT, "it ran %.2f times as fast as %s", wins ? ratio : 1 / ratio, wins ? champion : tried);
        if (!wins) {
            return Move.SWITCH;
        }
        champion = tried;
        return Move.STAY;
    }

    private List<Setting> rivals(Leg leg, Wiring wiring) {
        List<Setting> rivals = new ArrayList<>();
        int workers = champion.workers();
        boolean efficient = leg.efficiency() >= EFFICIENT;
        if (settings.workers() == Settings.AUTO) {
            int useful = usefulWorkers(leg, wiring);
            if (useful > workers && (efficient || workers == 1)) {
                rivals.add(new Setting(Math.min(useful, 8 * workers), champion.protocol()));
            } else if (workers == 1) {
                reason = "too little happens within a lookahead to share out";
            }
            if (workers > 1 && !efficient) {
                rivals.add(new Setting(workers / 2, champion.protocol()));
            }
        }
        if (settings.protocol() == Protocol.AUTO && workers > 1 && !efficient) {
            rivals.add(new Setting(workers, champion.protocol() == Protocol.POKE ? Protocol.WINDOW : Protocol.POKE));
        }
        return rivals;
    }

    /** Processes can run ahead of any window, so for them only a trial will tell. */
    private int usefulWorkers(Leg leg, Wiring wiring) {
        if (wiring.processes() > 0) {
            return mostWorkers();
        }
        long longest = Stream.<Connection>concat(wiring.links().stream(), wiring.networks().stream())
                .mapToLong(Connection::latency)
                .max()
                .orElse(Long.MAX_VALUE);
        boolean oneNetwork = wiring.links().isEmpty() && wiring.networks().size() == 1;
        // With links, promises and a clever cut can do better than the latencies suggest.
        return oneNetwork && wiring.networks().getFirst().size() == wiring.roster().size()
                ? (int) Math.min(mostWorkers(), leg.workWithin(longest) / WORK_PER_WINDOW_NANOS)
                : mostWorkers();
    }

    private boolean mayAdjust() {
        return champion.workers() <= Cores.usable() && (mayRebalance() || settings.protocol() == Protocol.AUTO);
    }

    private int mostWorkers() {
        return settings.partitions() == Settings.AUTO ? cores : Math.min(cores, settings.partitions());
    }
}
