package dev.nudge.engine.tuner;

import dev.nudge.Protocol;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.text.Keywords;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses what the user left open, by experiment. The configuration in use (the incumbent) runs for an interval, then a candidate gets a
 * short trial and takes over if it is clearly faster. Intervals grow, so trials take an ever smaller share of the run.
 */
public final class Tuner {
    /** What to do after an epoch. */
    public enum Move {
        STAY,
        REBALANCE,
        SWITCH
    }

    /** Workers this busy cannot be beaten by fewer, or by another protocol. */
    private static final double EFFICIENT = 0.7;

    /** Early in a run the compiler takes a worker's core now and then, so only worse than this calls for a trial. */
    private static final double PASSABLE = 0.55;

    private static final double CLEAR_GAIN = 1.07;
    private static final int REMEMBERED_EPOCHS = 3;

    private final Settings settings;
    private final int mostWorkers;
    private final int cores;
    private final TunerThresholds thresholds;
    private final LoadBalancer balancer;

    /** The incumbent's last epochs. It is judged by the best, since one recompilation or another program can spoil an epoch. */
    private final Deque<Epoch> recent = new ArrayDeque<>();

    private Configuration incumbent;
    private double incumbentRate;
    private @Nullable Configuration candidate;
    private int trialEpochs;
    private long trialNanos;
    private int trials;
    private String reason;

    private long elapsed;
    private long trialInterval;
    private long nextTrial;
    private long changeCost;

    public Tuner(Run run) {
        settings = run.settings();
        thresholds = new TunerThresholds(settings);
        balancer = new LoadBalancer(thresholds.firstMoveCost);
        trialInterval = thresholds.epoch;
        cores = CoreCount.in(settings);
        int allowed = settings.cores() == Settings.AUTO ? cores : Math.min(settings.cores(), cores);
        mostWorkers = mayRebalance() ? allowed : Math.min(allowed, settings.partitions());
        Protocol protocol = settings.protocol() == Protocol.AUTO ? Protocol.POKE : settings.protocol();
        int pes = run.modelSpec().directory().size();
        if (settings.workers() != Settings.AUTO) {
            incumbent = new Configuration(settings.workers(), protocol);
            reason = "nothing that it measured called for another protocol";
        } else if (pes >= thresholds.largeModel && mostWorkers > 1) {
            incumbent = new Configuration(Math.min(mostWorkers, 2 * pes / thresholds.largeModel), protocol);
            reason = "the model has " + pes + " PEs";
        } else {
            incumbent = new Configuration(1, protocol);
            reason = mostWorkers == 1 ? "there is room for no more" : "the run was too short to gain from more";
        }
    }

    /** The configuration for the next epoch. */
    public Configuration configuration() {
        return candidate == null ? incumbent : candidate;
    }

    /** How long the next epoch should be. Pausing a large model is slow, so its epochs are longer. */
    public long epochNanos() {
        if (!hasChoices()) {
            return Long.MAX_VALUE / 4;
        }
        if (candidate != null) {
            return Math.max(trialEpochs == 0 ? thresholds.firstTrialEpoch : trialNanos, changeCost);
        }
        long wanted = balancer.isAdjusting()
                ? thresholds.epoch
                : Math.clamp(elapsed / 8, thresholds.epoch, thresholds.longestEpoch);
        return Math.max(wanted, 2 * changeCost);
    }

    /** Notes how long it took to set up a deployment. */
    public void changeTook(long nanos) {
        changeCost = nanos;
    }

    /** Whether the workers' shares are the tuner's to change. */
    public boolean mayRebalance() {
        return settings.partitions() == Settings.AUTO;
    }

    /** Notes that the model cannot be cut into as many partitions as the configuration has workers. */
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
        if (!hasChoices()) {
            return Move.STAY;
        }
        if (candidate != null && trialEpochs++ == 0) {
            return cannotWin(epoch) ? endTrial(epoch, candidate) : Move.STAY;
        }
        if (mayRebalance() && balancer.shouldRebalance(epoch, warm, elapsed, changeCost)) {
            return Move.REBALANCE;
        }
        if (!warm) {
            return epoch.workers() == 1 && candidate == null ? chooseByCount(epoch, probe) : Move.STAY;
        }
        if (candidate != null) {
            return extendsTrial(epoch, candidate) ? Move.STAY : endTrial(epoch, candidate);
        }
        balancer.settle();
        recent.addLast(epoch);
        if (recent.size() > REMEMBERED_EPOCHS) {
            recent.removeFirst();
        }
        boolean known = recent.size() == REMEMBERED_EPOCHS || epoch.workers() == 1;
        return known && elapsed >= nextTrial
                ? startTrial(Collections.max(recent, Comparator.comparingDouble(Epoch::eventsPerNano)), probe)
                : Move.STAY;
    }

    public void rebalanced(boolean changed) {
        balancer.rebalanced(changed);
    }

    /** What was chosen and why, given the configuration that did most of the run. */
    public List<String> choices(Configuration main) {
        List<String> choices = new ArrayList<>();
        if (settings.workers() == Settings.AUTO || (settings.protocol() == Protocol.AUTO && main.workers() > 1)) {
            String chosen = settings.workers() == Settings.AUTO ? main.toString() : Keywords.of(main.protocol());
            choices.add("auto chose " + chosen + ": " + (main.equals(incumbent) ? reason : "it suited most of the run")
                    + ".");
        }
        if (balancer.hasMoved() && main.workers() > 1) {
            choices.add("auto moved PEs between workers to even out the load.");
        }
        return choices;
    }

    /** The size of the slices does not depend on the compiler, so one short epoch shows this. */
    private boolean cannotWin(Epoch epoch) {
        return epoch.workers() > incumbent.workers()
                && epoch.events() / incumbentRate / (epoch.slices() + 1) < thresholds.workPerWait / incumbent.workers();
    }

    /** While times mean little, a count can still show that a model has parallelism to spare. */
    private Move chooseByCount(Epoch epoch, ModelProbe probe) {
        double events = Math.min((double) epoch.events(), epoch.eventsWithin(probe.lookaheadAmong(mostWorkers)));
        int workers = (int) Math.min(mostWorkers, events / thresholds.ampleEvents);
        if (workers < 2 || settings.workers() != Settings.AUTO) {
            return Move.STAY;
        }
        incumbent = new Configuration(workers, incumbent.protocol());
        reason = "many events fall within each lookahead";
        return Move.SWITCH;
    }

    private Move startTrial(Epoch epoch, ModelProbe probe) {
        incumbentRate = epoch.eventsPerNano();
        trialInterval = Math.min(4 * thresholds.longestEpoch, 4 * trialInterval);
        nextTrial = elapsed + Math.max(trialInterval, 20 * changeCost);
        List<Configuration> candidates =
                elapsed < 10 * changeCost && incumbent.workers() > 1 ? List.of() : candidates(epoch, probe);
        if (candidates.isEmpty()) {
            return Move.STAY;
        }
        candidate = candidates.get(trials++ % candidates.size());
        trialEpochs = 0;
        trialNanos = thresholds.epoch;
        return Move.SWITCH;
    }

    /**
     * Added workers start on cold caches and on code that must be compiled again, which can hide their gain for a few epochs.
     * So until they win they get longer and longer ones, up to a tenth of the run so far.
     */
    private boolean extendsTrial(Epoch epoch, Configuration tried) {
        trialNanos *= 2;
        return tried.workers() > incumbent.workers()
                && epoch.eventsPerNano() <= CLEAR_GAIN * incumbentRate
                && trialNanos <= Math.min(elapsed / 10, thresholds.longestTrialEpoch);
    }

    private Move endTrial(Epoch epoch, Configuration tried) {
        candidate = null;
        balancer.settle();
        double ratio = epoch.eventsPerNano() / incumbentRate;
        boolean wins = ratio > (tried.workers() == 1 ? 1 : CLEAR_GAIN);
        // One short trial is too noisy for its ratio to be worth reporting.
        reason = wins
                ? "it was faster than " + incumbent + " in a trial"
                : "a trial of " + tried + " showed no clear gain";
        if (wins) {
            incumbent = tried;
            recent.clear();
            // Another program may have decided the trial, so the next one comes soon.
            trialInterval = Math.min(trialInterval, elapsed / 4);
        }
        nextTrial = elapsed + Math.max(trialInterval, 20 * changeCost);
        return wins ? Move.STAY : Move.SWITCH;
    }

    private List<Configuration> candidates(Epoch epoch, ModelProbe probe) {
        List<Configuration> candidates = new ArrayList<>();
        int workers = incumbent.workers();
        boolean efficient = workers == 1 || epoch.efficiency() >= EFFICIENT;
        boolean wasteful = !efficient && (elapsed > thresholds.longRun || epoch.efficiency() < PASSABLE);
        if (settings.workers() == Settings.AUTO && efficient && workers < mostWorkers) {
            int more = Math.min(mostWorkers, 8 * workers);
            int useful = (int) Math.min(more, epoch.workWithin(probe.lookaheadAmong(more)) / thresholds.workPerWait);
            if (useful > workers) {
                candidates.add(new Configuration(useful, incumbent.protocol()));
            } else if (elapsed > thresholds.longRun && mayDoBetter(epoch, probe, more)) {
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
    private boolean mayDoBetter(Epoch epoch, ModelProbe probe, int workers) {
        return probe.mayBeatItsLatencies()
                || epoch.workFor(probe.dueWithin(probe.lookaheadAmong(workers))) > 2 * thresholds.workPerWait;
    }

    /** Whether anything is left to choose. With more workers than cores, measurements show only the system's scheduler. */
    private boolean hasChoices() {
        if (settings.workers() == Settings.AUTO) {
            return mostWorkers > 1;
        }
        return incumbent.workers() > 1
                && incumbent.workers() <= cores
                && (mayRebalance() || settings.protocol() == Protocol.AUTO);
    }
}
