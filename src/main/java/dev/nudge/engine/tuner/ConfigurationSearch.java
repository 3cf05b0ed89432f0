package dev.nudge.engine.tuner;

import dev.nudge.Protocol;
import dev.nudge.engine.run.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * Proposes what to try next. Speed is taken to rise with the workers to one peak and then fall, so each trial narrows the
 * range that the peak can be in, and the next halves the wider side of that range on a logarithmic scale.
 */
final class ConfigurationSearch {
    /** @param promising whether it may well gain a half or more, and so is worth a high price */
    record Proposal(Configuration configuration, boolean promising) {}

    /** Workers this busy cannot be beaten by fewer, or by another protocol. */
    private static final double EFFICIENT = 0.7;

    /** With no more workers than this busy at once, one worker is likely to be as fast. */
    private static final double SERIAL = 1.15;

    /** Counts that are closer than this differ by less than a trial can show. */
    private static final double FINEST_STEP = 1.2;

    private static final int LONGEST_STEP = 8;
    private static final int UNKNOWN = 0;

    private final Settings settings;
    private final TunerThresholds thresholds;
    private final int mostWorkers;

    /** The nearest counts on either side of the incumbent's that were slower. */
    private int below = UNKNOWN;

    private int above = UNKNOWN;
    private boolean triedProtocol;

    ConfigurationSearch(Settings settings, TunerThresholds thresholds, int mostWorkers) {
        this.settings = settings;
        this.thresholds = thresholds;
        this.mostWorkers = mostWorkers;
    }

    /** Forgets the trials so far, since the model or the machine may have changed. */
    void restart() {
        below = UNKNOWN;
        above = UNKNOWN;
        triedProtocol = false;
    }

    /** Notes the outcome of a trial. */
    void compared(Configuration faster, Configuration slower, boolean incumbentLost) {
        if (slower.workers() < faster.workers()) {
            below = slower.workers();
        } else if (slower.workers() > faster.workers()) {
            above = slower.workers();
        } else {
            if (incumbentLost) {
                // Another protocol has another peak.
                restart();
            }
            triedProtocol = true;
        }
    }

    /** What to try against the incumbent, given a good epoch of it; or null if the search is over. */
    @Nullable
    Proposal next(Configuration incumbent, Epoch epoch, ModelProbe probe, boolean longRun) {
        int workers = incumbent.workers();
        boolean countIsOpen = settings.workers() == Settings.AUTO;
        boolean wasteful = workers > 1 && epoch.efficiency() < EFFICIENT;
        boolean serial = workers > 1 && epoch.parallelism() < SERIAL;
        if (countIsOpen && serial && below == UNKNOWN) {
            return new Proposal(incumbent.withWorkers(1), epoch.parallelism() < 1 || workers > 2);
        }
        if (wasteful && !triedProtocol && settings.protocol() == Protocol.AUTO) {
            Protocol other = incumbent.protocol() == Protocol.POKE ? Protocol.WINDOW : Protocol.POKE;
            return new Proposal(new Configuration(workers, other), false);
        }
        if (!countIsOpen) {
            return null;
        }
        int fewer = wasteful ? between(workers, Math.max(below, epoch.parallelism())) : workers;
        int more = serial ? workers : more(workers, wasteful, epoch, probe, longRun);
        if ((double) workers / fewer > (double) more / workers && fewer > below) {
            return new Proposal(incumbent.withWorkers(fewer), workers >= 2 * fewer);
        }
        return more == workers
                ? null
                : new Proposal(incumbent.withWorkers(more), promises(workers, more, epoch, probe));
    }

    private int more(int workers, boolean wasteful, Epoch epoch, ModelProbe probe, boolean longRun) {
        int most = above == UNKNOWN
                ? Math.min(mostWorkers, (wasteful ? 2 : LONGEST_STEP) * workers)
                : Math.min(above - 1, between(workers, above));
        if (most <= workers) {
            return workers;
        }
        long lookahead = probe.lookaheadAmong(most);
        int useful = (int) Math.min(most, epoch.workWithin(lookahead) / thresholds.workPerWait);
        if (useful > workers) {
            return useful;
        }
        // The mean work in a lookahead understates what can run side by side if events come in bursts.
        boolean mayDoBetter = longRun
                && (probe.mayBeatItsLatencies()
                        || epoch.workFor(probe.dueWithin(lookahead)) > 2 * thresholds.workPerWait);
        return mayDoBetter ? Math.min(most, 2 * workers) : workers;
    }

    private boolean promises(int workers, int more, Epoch epoch, ModelProbe probe) {
        return more >= 4 * workers
                || (more >= 2 * workers
                        && epoch.efficiency() >= EFFICIENT
                        && epoch.workWithin(probe.lookaheadAmong(more)) / more >= thresholds.ampleWork);
    }

    /** The count halfway to a limit, or the same count if that is too small a step. */
    private static int between(int workers, double limit) {
        int middle = (int) Math.max(1, Math.round(Math.sqrt(workers * limit)));
        return Math.max(middle, workers) >= FINEST_STEP * Math.min(middle, workers) ? middle : workers;
    }
}
