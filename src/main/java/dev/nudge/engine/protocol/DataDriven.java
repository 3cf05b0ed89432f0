package dev.nudge.engine.protocol;

/**
 * No synchronisation at all. A read that names one FIFO link can take a message as soon as it is there, so a program
 * made only of such reads needs no bounds. The kernel refuses any other read.
 */
final class DataDriven implements Synchroniser {
    /** A process that is paced, to bound the memory, has only the flush to let it go on. */
    @Override
    public boolean creeps() {
        return false;
    }
}
