package dev.nudge.engine.tuner;

import dev.nudge.Protocol;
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
 * Chooses what the user left open, by experiment. The configuration in use (the incumbent) runs for a while, then a candidate
 * from the {@link ConfigurationSearch} gets a short trial and takes over if it is clearly faster. Searches are repeated ever
 * more seldom, so trials take an ever smaller share of the run.
 *
 * <p>An epoch is warm if the JIT compiler was idle in it. Only warm epochs are compared; before that, only counts are used.
 */
public final class Tuner {
    /** What to do after an epoch. */
    public enum Move {
        STAY,
        /** Even out the events. */
        REBALANCE_BY_COUNT,
        /** Even out the events, weighed by what they cost on each worker. */
        REBALANCE_BY_TIME,
        SWITCH
    }

    private static final double CLEAR_GAIN = 1.07;
    private static final int REMEMBERED_EPOCHS = 3;

    /** A trial waits until the run has lasted so many times its cost. */
    private static final int PROMISING_PAYBACK = 2;

    private static final int DOUBTFUL_PAYBACK = 12;

    private final Settings settings;
    private final int mostWorkers;
    private final int cores;
    private final TunerThresholds thresholds;
    private final LoadBalancer balancer = new LoadBalancer();
    private final ConfigurationSearch search;
    private final MoveCost moveCost;

    /** The incumbent's last epochs. It is judged by the best, since another program or a collection can spoil an epoch. */
    private final Deque<Epoch> recent = new ArrayDeque<>();

    private Configuration incumbent;
    private double incumbentRate;
    private String reason;

    private @Nullable Configuration candidate;
    private boolean hasTried;
    private long trialNanos;
    private double trialRate;

    private long elapsed;
    private long coldNanos;
    private long nextSearch;
    private boolean hasBeenWarm;

    /** A tuner for a model of so many PEs, on a machine that can run so many workers at once. */
    public Tuner(Settings settings, int pes, int machineCores) {
        this.settings = settings;
        thresholds = new TunerThresholds(settings);
        moveCost = new MoveCost(thresholds);
        cores = machineCores * 100 / thresholds.percentPerWorker;
        int allowed = settings.cores() == Settings.AUTO ? cores : Math.min(settings.cores(), cores);
        mostWorkers = settings.partitions() == Settings.AUTO ? allowed : Math.min(allowed, settings.partitions());
        search = new ConfigurationSearch(settings, thresholds, mostWorkers);
        Protocol protocol = settings.protocol() == Protocol.AUTO ? Protocol.POKE : settings.protocol();
        if (settings.workers() != Settings.AUTO) {
            incumbent = new Configuration(settings.workers(), protocol);
            reason = "nothing that it measured called for another protocol";
        } else if (pes >= thresholds.largeModel && mostWorkers > 1) {
            incumbent = new Configuration((int) Math.min(mostWorkers, 2L * pes / thresholds.largeModel), protocol);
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

    /** Whether {@link #configuration} is on trial, so that the one before may come back. */
    public boolean isInTrial() {
        return candidate != null;
    }

    /** How long the next epoch should be. Pausing a large model is slow, so its epochs are longer. */
    public long epochNanos() {
        if (!hasChoices()) {
            return Long.MAX_VALUE / 4;
        }
        long wanted;
        if (candidate != null) {
            wanted = trialNanos == 0 ? thresholds.firstTrialEpoch : thresholds.epoch;
        } else if (balancer.isAdjusting() || recent.size() < REMEMBERED_EPOCHS) {
            wanted = thresholds.epoch;
        } else {
            wanted = Math.clamp(elapsed / 8, thresholds.epoch, thresholds.longestEpoch);
        }
        return Math.max(wanted, moveCost.setUpNanos() / 2);
    }

    /** Notes how long it took to plan a layout and to set up its deployment. */
    public void changeTook(long nanos) {
        moveCost.moved(nanos, elapsed);
        elapsed += nanos;
        coldNanos = 0;
    }

    /** Whether the workers' shares are the tuner's to change. */
    public boolean mayRebalance() {
        return settings.partitions() == Settings.AUTO && hasChoices();
    }

    /** Whether traffic may be sampled. That stops the workers, and takes several times as long while the compiler is busy. */
    public boolean maySample() {
        return hasBeenWarm && mayRebalance();
    }

    /** Whether a move that saves some share of the time is worth making now. */
    public boolean isWorthMoving(double saving) {
        return candidate == null && elapsed * saving > moveCost.nanos(elapsed);
    }

    /** Notes that the model cannot be cut into as many partitions as the configuration has workers. */
    public void limitTo(int partitions) {
        if (settings.workers() != Settings.AUTO) {
            return;
        }
        Configuration possible = configuration().withWorkers(partitions);
        search.compared(possible, possible.withWorkers(partitions + 1), false);
        if (candidate == null || partitions <= incumbent.workers()) {
            incumbent = incumbent.withWorkers(partitions);
            candidate = null;
            reason = "the model cannot be cut into more parts";
        } else {
            candidate = possible;
        }
    }

    /** Decides what follows an epoch, given whether the JIT compiler was at work in it. */
    public Move after(Epoch epoch, boolean compiling, ModelProbe probe) {
        elapsed += epoch.nanos();
        if (!hasChoices()) {
            return Move.STAY;
        }
        // Other code in the JVM may keep the compiler busy for ever.
        coldNanos += compiling ? epoch.nanos() : 0;
        boolean warm = !compiling || coldNanos > thresholds.longestWarmUp;
        hasBeenWarm |= warm;
        moveCost.compilerRanFor(warm ? 0 : epoch.nanos());
        if (candidate != null && trialNanos == 0) {
            trialNanos = epoch.nanos();
            return cannotWin(epoch) ? endTrial(epoch, candidate) : Move.STAY;
        }
        if (mayRebalance()
                && balancer.shouldRebalance(epoch, warm, elapsed, moveCost.nanos(elapsed) + moveCost.setUpNanos())) {
            return LoadBalancer.isTimeTrue(epoch, epoch.busiest(), warm)
                    ? Move.REBALANCE_BY_TIME
                    : Move.REBALANCE_BY_COUNT;
        }
        if (candidate != null) {
            return extendsTrial(epoch, warm) ? Move.STAY : endTrial(epoch, candidate);
        }
        if (!warm) {
            // What was measured before the compiler last ran would make any candidate look fast.
            recent.clear();
            return chooseByCount(epoch, probe);
        }
        balancer.settle();
        recent.addLast(epoch);
        if (recent.size() > REMEMBERED_EPOCHS) {
            recent.removeFirst();
        }
        boolean known = recent.size() == REMEMBERED_EPOCHS
                || (epoch.workers() == 1 && epoch.nanos() >= REMEMBERED_EPOCHS * thresholds.epoch);
        return known && elapsed >= nextSearch && !balancer.isWaitingToMove()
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
        int least = 2 * incumbent.workers();
        if (settings.workers() != Settings.AUTO || hasTried || least > mostWorkers) {
            return Move.STAY;
        }
        double events = Math.min((double) epoch.events(), epoch.eventsWithin(probe.lookaheadAmong(mostWorkers)));
        int workers = (int) Math.min(mostWorkers, events / thresholds.ampleEvents);
        // Workers that are idle already show that the events of a lookahead cannot all run side by side.
        if (workers < least || (incumbent.workers() > 1 && epoch.efficiency() < 0.5)) {
            return Move.STAY;
        }
        incumbent = incumbent.withWorkers(workers);
        reason = "many events fall within each lookahead";
        return Move.SWITCH;
    }

    private Move startTrial(Epoch best, ModelProbe probe) {
        ConfigurationSearch.Proposal proposal = search.next(incumbent, best, probe, elapsed > thresholds.longRun);
        if (proposal == null) {
            if (!hasTried && incumbent.workers() == 1 && settings.workers() == Settings.AUTO) {
                reason = "too little happens within a lookahead to share out further";
            }
            search.restart();
            long interval = Math.min(hasTried ? 3 * elapsed : elapsed, 8 * thresholds.longestEpoch);
            nextSearch = elapsed + Math.max(interval, 40 * moveCost.setUpNanos());
            return Move.STAY;
        }
        long cost = moveCost.nanos(elapsed) + moveCost.setUpNanos() + thresholds.firstTrialEpoch;
        if (elapsed < cost * (proposal.promising() ? PROMISING_PAYBACK : DOUBTFUL_PAYBACK)) {
            return Move.STAY;
        }
        incumbentRate = best.eventsPerNano();
        candidate = proposal.configuration();
        hasTried = true;
        trialNanos = 0;
        trialRate = incumbentRate / 2;
        return Move.SWITCH;
    }

    /**
     * A candidate starts on cold caches, and on code that must be compiled again. So until it wins, it goes on for as long
     * as it gains speed or the compiler is at work, up to a quarter of the run so far.
     */
    private boolean extendsTrial(Epoch epoch, boolean warm) {
        boolean gaining = epoch.eventsPerNano() > CLEAR_GAIN * trialRate;
        trialRate = epoch.eventsPerNano();
        trialNanos += epoch.nanos();
        return trialRate <= CLEAR_GAIN * incumbentRate && (gaining || !warm) && trialNanos < elapsed / 4;
    }

    private Move endTrial(Epoch epoch, Configuration tried) {
        candidate = null;
        balancer.settle();
        boolean wins = epoch.eventsPerNano() > (tried.workers() < incumbent.workers() ? 1 : CLEAR_GAIN) * incumbentRate;
        // One short trial is too noisy for its ratio to be worth reporting.
        reason = wins
                ? "it was faster than " + incumbent + " in a trial"
                : "a trial of " + tried + " showed no clear gain";
        if (!wins) {
            search.compared(incumbent, tried, false);
            return Move.SWITCH;
        }
        search.compared(tried, incumbent, true);
        incumbent = tried;
        recent.clear();
        recent.add(epoch);
        return Move.STAY;
    }

    /** Whether anything is left to choose. With more workers than cores, measurements show only the system's scheduler. */
    private boolean hasChoices() {
        if (settings.workers() == Settings.AUTO) {
            return mostWorkers > 1;
        }
        return incumbent.workers() > 1
                && incumbent.workers() <= cores
                && (settings.partitions() == Settings.AUTO || settings.protocol() == Protocol.AUTO);
    }
}
