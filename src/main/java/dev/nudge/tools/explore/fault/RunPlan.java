package dev.nudge.tools.explore.fault;

import java.util.List;

/** What a run is to do. */
public sealed interface RunPlan {
    /** Its seed and its operations. */
    Script script();

    FaultSource faults(FaultModel model);

    /** The run of a search that has an index, from 0. */
    static Drawn ofSearch(long seed, long index) {
        long own = Hash.of(Hash.of(0, seed), index);
        return new Drawn(own, own, Integer.MAX_VALUE);
    }

    /**
     * A run with random faults, and every operation that is due.
     *
     * @param mix decides the kinds and rates of faults, and the moments that they are aimed at
     */
    record Drawn(long seed, long mix, int mostFaults) implements RunPlan {
        @Override
        public Script script() {
            return new Script(seed, List.of(), List.of(), 0);
        }

        @Override
        public FaultSource faults(FaultModel model) {
            return new RandomFaults(model, this);
        }
    }

    /** A run that follows a script. */
    record Scripted(Script script) implements RunPlan {
        @Override
        public FaultSource faults(FaultModel model) {
            return new ScriptedFaults(model, script.faults());
        }
    }
}
