package dev.nudge.tools.explore.run;

/** Ends the code of a node that has crashed, or of a run that is over. */
public final class Unwind extends Error {
    private static final long serialVersionUID = 1;

    public Unwind() {
        super("the node has stopped", null, false, false);
    }
}
