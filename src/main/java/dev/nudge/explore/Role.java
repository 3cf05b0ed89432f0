package dev.nudge.explore;

/** Nodes that run the same program. Nodes have addresses from 0, in the order of declaration. */
public interface Role {
    /** The code of a node. It may wait, and the node goes on handling messages and timers after it returns. */
    @FunctionalInterface
    interface Program {
        /** Runs at the start, and again with a new {@link Node} after each crash. */
        void run(Node node) throws Exception;
    }

    /** Sets the program. */
    void runs(Program program);

    /** Keeps some faults away from these nodes, and from the messages that they send and receive. Returns this role. */
    Role exemptFrom(Fault... faults);

    /** The number of nodes. */
    int size();

    /** The address of the node at an index. */
    int address(int index);

    /** Whether the node at an index is running. A crash can leave its variables half changed, so checks should ask. */
    boolean isUp(int index);
}
