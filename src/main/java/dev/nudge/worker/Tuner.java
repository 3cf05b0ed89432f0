package dev.nudge.worker;

import dev.nudge.Protocol;
import dev.nudge.platform.Cores;
import dev.nudge.run.Run;
import dev.nudge.run.Settings;
import dev.nudge.text.Keywords;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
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

    private static final long GLIMPSE_NANOS = 10_000_000;
    private static final long LEG_NANOS = 30_000_000;
    private static final long LONGEST_TRIAL_NANOS = 500_000_000;
    private static final long LONG_RUN_NANOS = 2_000_000_000;
    private static final long LONGEST_STRETCH_NANOS = 4_000_000_000L;

    /** A model this large starts on several cores: it has the parallelism, and moving its events later is slow. */
    private static final int LARGE = 4096;

    /** A worker needs about this much work between waits to pay for hearing from the others. */
    private static final double WORK_PER_WAIT_NANOS = 1500;

    /** So many events for each worker within a lookahead are enough, however cheap they are. */
    private static final int AMPLE_EVENTS = 400;

    /** Workers this busy cannot be beaten by fewer, or by another protocol. */
    private static final double EFFICIENT = 0.7;

    /** Early in a run the compiler takes a worker's core now and then, so only worse than this calls for a trial. */
    private static final double PASSABLE = 0.55;

    private static final double CLEARLY = 1.07;
    private static final int REMEMBERED_LEGS = 3;

    private final Settings settings;
    private final int mostWorkers;
    private final Scales scales = new Scales();

    /** The champion's last legs. It is judged by the best, since one recompilation or busy neighbour can spoil a leg. */
    private final Deque<Leg> recent = new ArrayDeque<>();

    private Setting champion;
    private double championRate;
    private @Nullable Setting challenger;
    private int trialLegs;
    private long trialNanos;
    private int trials;
    private String reason;

    private long elapsed;
    private long stretch = LEG_NANOS;
    private long nextTrial;
    private long changeCost;

    Tuner(Run run) {
        settings = run.settings();
        int cores = settings.cores() == Settings.AUTO ? Cores.usable() : Math.min(settings.cores(), Cores.usable());
        mostWorkers = mayRebalance() ? cores : Math.min(cores, settings.partitions());
        Protocol protocol = settings.protocol() == Protocol.AUTO ? Protocol.POKE : settings.protocol();
        int pes = run.blueprint().roster().size();
        if (settings.workers() != Settings.AUTO) {
            champion = new Setting(settings.workers(), protocol);
            reason = "nothing that it measured called for another protocol";
        } else if (pes >= LARGE && mostWorkers > 1) {
            champion = new Setting(Math.min(mostWorkers, 2 * pes / LARGE), protocol);
            reason = "the model has " + pes + " PEs";
        } else {
            champion = new Setting(1, protocol);
            reason = mostWorkers == 1 ? "there is room for no more" : "the run was too short to gain from more";
        }
    }

    /** The setting for the next leg. */
    Setting setting() {
        return challenger == null ? champion : challenger;
    }

    /** How long the next leg should be. Pausing a large model is slow, so its legs are longer. */
    long legNanos() {
        if (!isOpen()) {
            return Long.MAX_VALUE / 4;
        }
        if (challenger != null) {
            return Math.max(trialLegs == 0 ? GLIMPSE_NANOS : trialNanos, changeCost);
        }
        long watchful = scales.isAdjusting() ? LEG_NANOS : Math.clamp(elapsed / 8, LEG_NANOS, LONGEST_STRETCH_NANOS);
        return Math.max(watchful, 2 * changeCost);
    }

    /** Notes how long it took to set up a stage. */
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

    /** Decides what follows a leg. */
    Move after(Leg leg, boolean warm, Outlook outlook) {
        elapsed += leg.nanos();
        if (!isOpen()) {
            return Move.STAY;
        }
        if (challenger != null && trialLegs++ == 0) {
            return isHopeless(leg) ? judge(leg, challenger) : Move.STAY;
        }
        if (mayRebalance() && scales.callForRebalancing(leg, warm, elapsed, changeCost)) {
            return Move.REBALANCE;
        }
        if (!warm) {
            return leg.workers() == 1 && challenger == null ? guess(leg, outlook) : Move.STAY;
        }
        if (challenger != null) {
            return extendsTrial(leg, challenger) ? Move.STAY : judge(leg, challenger);
        }
        scales.settle();
        recent.addLast(leg);
        if (recent.size() > REMEMBERED_LEGS) {
            recent.removeFirst();
        }
        boolean known = recent.size() == REMEMBERED_LEGS || leg.workers() == 1;
        return known && elapsed >= nextTrial
                ? challenge(Collections.max(recent, Comparator.comparingDouble(Leg::eventsPerNano)), outlook)
                : Move.STAY;
    }

    void rebalanced(boolean changed) {
        scales.rebalanced(changed);
    }

    /** What was chosen and why, given the setting that did most of the run. */
    List<String> choices(Setting main) {
        List<String> choices = new ArrayList<>();
        if (settings.workers() == Settings.AUTO || (settings.protocol() == Protocol.AUTO && main.workers() > 1)) {
            String chosen = settings.workers() == Settings.AUTO ? main.toString() : Keywords.of(main.protocol());
            choices.add("auto chose " + chosen + ": " + (main.equals(champion) ? reason : "it suited most of the run")
                    + ".");
        }
        int rebalancings = scales.rebalancings();
        if (rebalancings > 0 && main.workers() > 1) {
            choices.add("auto moved PEs between workers " + rebalancings + (rebalancings == 1 ? " time" : " times")
                    + " to even out the load.");
        }
        return choices;
    }

    /** How finely the work is chopped does not depend on the compiler, so this can be told at a glance. */
    private boolean isHopeless(Leg leg) {
        return leg.workers() > champion.workers()
                && leg.events() / championRate / (leg.slices() + 1) < WORK_PER_WAIT_NANOS / champion.workers();
    }

    /** While times mean little, a count can still show that a model has parallelism to spare. */
    private Move guess(Leg leg, Outlook outlook) {
        double events = Math.min((double) leg.events(), leg.eventsWithin(outlook.lookaheadAmong(mostWorkers)));
        int workers = (int) Math.min(mostWorkers, events / AMPLE_EVENTS);
        if (workers < 2 || settings.workers() != Settings.AUTO) {
            return Move.STAY;
        }
        champion = new Setting(workers, champion.protocol());
        reason = "about " + Math.round(events) + " events fall within each lookahead";
        return Move.SWITCH;
    }

    private Move challenge(Leg leg, Outlook outlook) {
        championRate = leg.eventsPerNano();
        stretch = Math.min(4 * LONGEST_STRETCH_NANOS, 4 * stretch);
        nextTrial = elapsed + Math.max(stretch, 20 * changeCost);
        List<Setting> rivals = elapsed < 10 * changeCost && champion.workers() > 1 ? List.of() : rivals(leg, outlook);
        if (rivals.isEmpty()) {
            return Move.STAY;
        }
        challenger = rivals.get(trials++ % rivals.size());
        trialLegs = 0;
        trialNanos = LEG_NANOS;
        return Move.SWITCH;
    }

    /**
     * Added workers start on cold caches and on code that must be compiled again, which can hide their gain for a few legs.
     * So until they win they get longer and longer ones, up to a tenth of the run so far.
     */
    private boolean extendsTrial(Leg leg, Setting tried) {
        trialNanos *= 2;
        return tried.workers() > champion.workers()
                && leg.eventsPerNano() <= CLEARLY * championRate
                && trialNanos <= Math.min(elapsed / 10, LONGEST_TRIAL_NANOS);
    }

    private Move judge(Leg leg, Setting tried) {
        challenger = null;
        scales.settle();
        double ratio = leg.eventsPerNano() / championRate;
        boolean wins = ratio > (tried.workers() == 1 ? 1 : CLEARLY);
        reason = String.format(
                Locale.ROOT, "it ran %.2f times as fast as %s", wins ? ratio : 1 / ratio, wins ? champion : tried);
        if (wins) {
            champion = tried;
            recent.clear();
            // A busy neighbour may have decided the trial, so the loser is soon heard again.
            stretch = Math.min(stretch, elapsed / 4);
        }
        nextTrial = elapsed + Math.max(stretch, 20 * changeCost);
        return wins ? Move.STAY : Move.SWITCH;
    }

    private List<Setting> rivals(Leg leg, Outlook outlook) {
        List<Setting> rivals = new ArrayList<>();
        int workers = champion.workers();
        boolean efficient = workers == 1 || leg.efficiency() >= EFFICIENT;
        boolean wasteful = !efficient && (elapsed > LONG_RUN_NANOS || leg.efficiency() < PASSABLE);
        if (settings.workers() == Settings.AUTO && efficient && workers < mostWorkers) {
            int more = Math.min(mostWorkers, 8 * workers);
            int useful = (int) Math.min(more, leg.workWithin(outlook.lookaheadAmong(more)) / WORK_PER_WAIT_NANOS);
            if (useful > workers) {
                rivals.add(new Setting(useful, champion.protocol()));
            } else if (elapsed > LONG_RUN_NANOS && mayDoBetter(leg, outlook, more)) {
                // A long run can afford to find out, though even a short trial costs a recompilation.
                rivals.add(new Setting(Math.min(more, 2 * workers), champion.protocol()));
            } else {
                reason = "too little happens within a lookahead to share out further";
            }
        }
        if (settings.workers() == Settings.AUTO && wasteful) {
            rivals.add(new Setting(workers / 2, champion.protocol()));
        }
        if (settings.protocol() == Protocol.AUTO && wasteful) {
            rivals.add(new Setting(workers, champion.protocol() == Protocol.POKE ? Protocol.WINDOW : Protocol.POKE));
        }
        return rivals;
    }

    /** Whether the mean work in a lookahead may understate what can run side by side, as it does if events come in bursts. */
    private static boolean mayDoBetter(Leg leg, Outlook outlook, int workers) {
        return outlook.mayBeatItsLatencies()
                || leg.workFor(outlook.dueWithin(outlook.lookaheadAmong(workers))) > 2 * WORK_PER_WAIT_NANOS;
    }

    /** Whether anything is left to choose. With more workers than cores, measurements show only the system's scheduler. */
    private boolean isOpen() {
        if (settings.workers() == Settings.AUTO) {
            return mostWorkers > 1;
        }
        return champion.workers() > 1
                && champion.workers() <= Cores.usable()
                && (mayRebalance() || settings.protocol() == Protocol.AUTO);
    }
}
