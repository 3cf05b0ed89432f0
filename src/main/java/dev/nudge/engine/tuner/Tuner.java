package dev.nudge.engine.tuner;

import dev.nudge.Protocol;
import dev.nudge.engine.platform.Cores;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.settings.Settings;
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
 * Chooses what the user left open, by experiment. The incumbent setting runs for a stretch, then a candidate gets a
 * short trial and takes over if it is clearly faster. Stretches grow, so trials take an ever smaller share of the run.
 */
public final class Tuner {
    /** What to do after an epoch. */
    public enum Move {
        STAY,
        REBALANCE,
        SWITCH
    }

    private static final long GLIMPSE_NANOS = 10_000_000;
    private static final long EPOCH_NANOS = 30_000_000;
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
    private static final int REMEMBERED_EPOCHS = 3;

    private final Settings settings;
    private final int mostWorkers;
    private final LoadBalancer balancer = new LoadBalancer();

    /** The incumbent's last epochs. It is judged by the best, since one recompilation or busy neighbour can spoil an epoch. */
    private final Deque<Epoch> recent = new ArrayDeque<>();

    private Configuration incumbent;
    private double incumbentRate;
    private @Nullable Configuration candidate;
    private int trialEpochs;
    private long trialNanos;
    private int trials;
    private String reason;

    private long elapsed;
    private long stretch = EPOCH_NANOS;
    private long nextTrial;
    private long changeCost;

    public Tuner(Run run) {
        settings = run.settings();
        int cores = settings.cores() == Settings.AUTO ? Cores.usable() : Math.min(settings.cores(), Cores.usable());
        mostWorkers = mayRebalance() ? cores : Math.min(cores, settings.partitions());
        Protocol protocol = settings.protocol() == Protocol.AUTO ? Protocol.POKE : settings.protocol();
        int pes = run.modelSpec().directory().size();
        if (settings.workers() != Settings.AUTO) {
            incumbent = new Configuration(settings.workers(), protocol);
            reason = "nothing that it measured called for another protocol";
        } else if (pes >= LARGE && mostWorkers > 1) {
            incumbent = new Configuration(Math.min(mostWorkers, 2 * pes / LARGE), protocol);
            reason = "the model has " + pes + " PEs";
        } else {
            incumbent = new Configuration(1, protocol);
            reason = mostWorkers == 1 ? "there is room for no more" : "the run was too short to gain from more";
        }
    }

    /** The setting for the next epoch. */
    public Configuration setting() {
        return candidate == null ? incumbent : candidate;
    }

    /** How long the next epoch should be. Pausing a large model is slow, so its epochs are longer. */
    public long epochNanos() {
        if (!isOpen()) {
            return Long.MAX_VALUE / 4;
        }
        if (candidate != null) {
            return Math.max(trialEpochs == 0 ? GLIMPSE_NANOS : trialNanos, changeCost);
        }
        long watchful =
                balancer.isAdjusting() ? EPOCH_NANOS : Math.clamp(elapsed / 8, EPOCH_NANOS, LONGEST_STRETCH_NANOS);
        return Math.max(watchful, 2 * changeCost);
    }

    /** Notes how long it took to set up a deployment. */
    public void changeTook(long nanos) {
        changeCost = nanos;
    }

    /** Whether the workers' shares are the tuner's to change. */
    public boolean mayRebalance() {
        return settings.partitions() == Settings.AUTO;
    }

    /** Notes that the model cannot be cut into as many partitions as the setting has workers. */
    public void limitTo(int partitions) {
        if (settings.workers() == Settings.AUTO) {
            if (candidate == null || partitions == incumbent.workers()) {
                incumbent = new Configuration(partitions, incumbent.protocol());
                candidate = null;
                reason = "the model cannot be cut into more parts";
            } else {
                candidate = new Configuration(partitions, candidate.protocol());
            }
        }
    }

    /** Decides what follows an epoch. */
    public Move after(Epoch epoch, boolean warm, ModelProbe probe) {
        elapsed += epoch.nanos();
        if (!isOpen()) {
            return Move.STAY;
        }
        if (candidate != null && trialEpochs++ == 0) {
            return isHopeless(epoch) ? judge(epoch, candidate) : Move.STAY;
        }
        if (mayRebalance() && balancer.callForRebalancing(epoch, warm, elapsed, changeCost)) {
            return Move.REBALANCE;
        }
        if (!warm) {
            return epoch.workers() == 1 && candidate == null ? guess(epoch, probe) : Move.STAY;
        }
        if (candidate != null) {
            return extendsTrial(epoch, candidate) ? Move.STAY : judge(epoch, candidate);
        }
        balancer.settle();
        recent.addLast(epoch);
        if (recent.size() > REMEMBERED_EPOCHS) {
            recent.removeFirst();
        }
        boolean known = recent.size() == REMEMBERED_EPOCHS || epoch.workers() == 1;
        return known && elapsed >= nextTrial
                ? challenge(Collections.max(recent, Comparator.comparingDouble(Epoch::eventsPerNano)), probe)
                : Move.STAY;
    }

    public void rebalanced(boolean changed) {
        balancer.rebalanced(changed);
    }

    /** What was chosen and why, given the setting that did most of the run. */
    public List<String> choices(Configuration main) {
        List<String> choices = new ArrayList<>();
        if (settings.workers() == Settings.AUTO || (settings.protocol() == Protocol.AUTO && main.workers() > 1)) {
            String chosen = settings.workers() == Settings.AUTO ? main.toString() : Keywords.of(main.protocol());
            choices.add("auto chose " + chosen + ": " + (main.equals(incumbent) ? reason : "it suited most of the run")
                    + ".");
        }
        int rebalancings = balancer.rebalancings();
        if (rebalancings > 0 && main.workers() > 1) {
            choices.add("auto moved PEs between workers " + rebalancings + (rebalancings == 1 ? " time" : " times")
                    + " to even out the load.");
        }
        return choices;
    }

    /** How finely the work is chopped does not depend on the compiler, so this can be told at a glance. */
    private boolean isHopeless(Epoch epoch) {
        return epoch.workers() > incumbent.workers()
                && epoch.events() / incumbentRate / (epoch.slices() + 1) < WORK_PER_WAIT_NANOS / incumbent.workers();
    }

    /** While times mean little, a count can still show that a model has parallelism to spare. */
    private Move guess(Epoch epoch, ModelProbe probe) {
        double events = Math.min((double) epoch.events(), epoch.eventsWithin(probe.lookaheadAmong(mostWorkers)));
        int workers = (int) Math.min(mostWorkers, events / AMPLE_EVENTS);
        if (workers < 2 || settings.workers() != Settings.AUTO) {
            return Move.STAY;
        }
        incumbent = new Configuration(workers, incumbent.protocol());
        reason = "about " + Math.round(events) + " events fall within each lookahead";
        return Move.SWITCH;
    }

    private Move challenge(Epoch epoch, ModelProbe probe) {
        incumbentRate = epoch.eventsPerNano();
        stretch = Math.min(4 * LONGEST_STRETCH_NANOS, 4 * stretch);
        nextTrial = elapsed + Math.max(stretch, 20 * changeCost);
        List<Configuration> candidates =
                elapsed < 10 * changeCost && incumbent.workers() > 1 ? List.of() : candidates(epoch, probe);
        if (candidates.isEmpty()) {
            return Move.STAY;
        }
        candidate = candidates.get(trials++ % candidates.size());
        trialEpochs = 0;
        trialNanos = EPOCH_NANOS;
        return Move.SWITCH;
    }

    /**
     * Added workers start on cold caches and on code that must be compiled again, which can hide their gain for a few epochs.
     * So until they win they get longer and longer ones, up to a tenth of the run so far.
     */
    private boolean extendsTrial(Epoch epoch, Configuration tried) {
        trialNanos *= 2;
        return tried.workers() > incumbent.workers()
                && epoch.eventsPerNano() <= CLEARLY * incumbentRate
                && trialNanos <= Math.min(elapsed / 10, LONGEST_TRIAL_NANOS);
    }

    private Move judge(Epoch epoch, Configuration tried) {
        candidate = null;
        balancer.settle();
        double ratio = epoch.eventsPerNano() / incumbentRate;
        boolean wins = ratio > (tried.workers() == 1 ? 1 : CLEARLY);
        reason = String.format(
                Locale.ROOT, "it ran %.2f times as fast as %s", wins ? ratio : 1 / ratio, wins ? incumbent : tried);
        if (wins) {
            incumbent = tried;
            recent.clear();
            // A busy neighbour may have decided the trial, so the loser is soon heard again.
            stretch = Math.min(stretch, elapsed / 4);
        }
        nextTrial = elapsed + Math.max(stretch, 20 * changeCost);
        return wins ? Move.STAY : Move.SWITCH;
    }

    private List<Configuration> candidates(Epoch epoch, ModelProbe probe) {
        List<Configuration> candidates = new ArrayList<>();
        int workers = incumbent.workers();
        boolean efficient = workers == 1 || epoch.efficiency() >= EFFICIENT;
        boolean wasteful = !efficient && (elapsed > LONG_RUN_NANOS || epoch.efficiency() < PASSABLE);
        if (settings.workers() == Settings.AUTO && efficient && workers < mostWorkers) {
            int more = Math.min(mostWorkers, 8 * workers);
            int useful = (int) Math.min(more, epoch.workWithin(probe.lookaheadAmong(more)) / WORK_PER_WAIT_NANOS);
            if (useful > workers) {
                candidates.add(new Configuration(useful, incumbent.protocol()));
            } else if (elapsed > LONG_RUN_NANOS && mayDoBetter(epoch, probe, more)) {
                // A long run can afford to find out, though even a short trial costs a recompilation.
                candidates.add(new Configuration(Math.min(more, 2 * workers), incumbent.protocol()));
            } else {
                reason = "too little happens within a lookahead to share out further";
            }
        }
        if (settings.workers() == Settings.AUTO && wasteful) {
            candidates.add(new Configuration(workers / 2, incumbent.protocol()));
        }
        if (settings.protocol() == Protocol.AUTO && wasteful) {
            candidates.add(new Configuration(
                    workers, incumbent.protocol() == Protocol.POKE ? Protocol.WINDOW : Protocol.POKE));
        }
        return candidates;
    }

    /** Whether the mean work in a lookahead may understate what can run side by side, as it does if events come in bursts. */
    private static boolean mayDoBetter(Epoch epoch, ModelProbe probe, int workers) {
        return probe.mayBeatItsLatencies()
                || epoch.workFor(probe.dueWithin(probe.lookaheadAmong(workers))) > 2 * WORK_PER_WAIT_NANOS;
    }

    /** Whether anything is left to choose. With more workers than cores, measurements show only the system's scheduler. */
    private boolean isOpen() {
        if (settings.workers() == Settings.AUTO) {
            return mostWorkers > 1;
        }
        return incumbent.workers() > 1
                && incumbent.workers() <= Cores.usable()
                && (mayRebalance() || settings.protocol() == Protocol.AUTO);
    }
}
