package dev.nudge.tools.verify;

import dev.nudge.Scenario;
import dev.nudge.engine.run.settings.Settings;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * The block of steps in which each PE first differs between two long runs, as a transcript of each.
 *
 * <p>The baseline runs once to hash its blocks. The trial then checks itself against the hashes as it goes, and keeps the
 * first block that fails, so a race need not strike in the same place twice. The baseline, which repeats, runs again to
 * give its side of those blocks.
 */
record Divergence(Transcript baseline, Transcript trial) {
    private static final int SMALLEST_BLOCK = 8;

    /** {@code eventsPerPe} is an estimate. It balances the memory for the hashes against that for the blocks. */
    static Divergence of(Scenario scenario, Settings baseline, Settings trial, long eventsPerPe) {
        int blockSize = Math.max(SMALLEST_BLOCK, (int) Math.sqrt(eventsPerPe / 8.0));
        Map<Integer, StepLog.BlockHashes> hashes = new HashMap<>();
        Transcript.of(scenario, baseline, pe -> hashes.computeIfAbsent(pe, _ -> new StepLog.BlockHashes(blockSize)));

        // A model that does not repeat may not even have the same PEs each time.
        StepLog.BlockHashes none = new StepLog.BlockHashes(blockSize);
        Map<Integer, StepLog.FirstMismatch> mismatches = new HashMap<>();
        Transcript tried = Transcript.of(
                scenario,
                trial,
                pe -> mismatches.computeIfAbsent(pe, _ -> new StepLog.FirstMismatch(hashes.getOrDefault(pe, none))));

        return new Divergence(
                Transcript.of(
                        scenario,
                        baseline,
                        pe -> Objects.requireNonNullElseGet(mismatches.get(pe), () -> new StepLog.FirstMismatch(none))
                                .sameBlock()),
                tried);
    }
}
