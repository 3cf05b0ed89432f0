package dev.nudge.models.goal.schedule;

import java.util.Arrays;

/** Turns block after block into programs. A block with the same statements as the one before shares its graph. */
final class ProgramBuilder {
    /** The largest size of a message, and the longest calc. */
    static final long MOST_AMOUNT = 1_000_000_000_000_000_000L;

    /** LogGOPSim keeps a tag in 32 bits, so this is how it writes -1. */
    private static final long ANY_TAG_UNSIGNED = 0xFFFF_FFFFL;

    private final ReadThresholds thresholds;
    private final Linker linker = new Linker();
    private Statements block = new Statements();
    private Statements before = new Statements();
    private OperationGraph graph = OperationGraph.EMPTY;

    private int[] operands = new int[16];

    /**
     * Short programs keep their operands in one array. An array of its own would have each program's length, which every
     * access checks, on another page from the operand that is read.
     */
    private int[] slab = {};

    private int used;

    ProgramBuilder(ReadThresholds thresholds) {
        this.thresholds = thresholds;
    }

    /** The block being read. */
    Statements block() {
        return block;
    }

    /** Adds an operation to the block. Its amount is a size or a length, and a calc's peer is ignored. */
    void add(long label, int head, long amount, int peer, long tag, int line) {
        boolean calc = OperationGraph.kindIn(head) == OperationGraph.CALC;
        int operand = calc ? (int) amount & Integer.MAX_VALUE : peer;
        int ordinal = block.operationCount();
        if (ordinal == operands.length) {
            operands = Arrays.copyOf(operands, 2 * ordinal);
        }
        operands[ordinal] = operand;
        block.add(
                label,
                head,
                calc ? amount - operand : amount,
                tag == ANY_TAG_UNSIGNED ? OperationGraph.ANY : tag,
                line);
    }

    Program finish(Linker.Place place) {
        int count = block.operationCount();
        if (!thresholds.sharesGraphs() || !block.equalsInContent(before)) {
            graph = linker.link(block, place);
            Statements linked = block;
            block = before;
            before = linked;
        }
        block.clear();
        if (count > thresholds.slabLength() / 4) {
            return new Program(place.rank(), place.line(), graph, Arrays.copyOf(operands, count), 0);
        }
        if (count > slab.length - used) {
            // Ranks tend to be alike, so this leaves nothing over.
            slab = new int[thresholds.slabLength() / count * count];
            used = 0;
        }
        System.arraycopy(operands, 0, slab, used, count);
        used += count;
        return new Program(place.rank(), place.line(), graph, slab, used - count);
    }
}
