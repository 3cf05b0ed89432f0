package dev.nudge.models.goal;

import java.util.Arrays;

/** Turns block after block into programs. A block that reads as the one before shares its script, and is not linked. */
final class Assembler {
    /**
     * Programs keep their operands in slabs of this many. An array of its own would have each program's length, which every
     * access checks, on another page from the operand in hand.
     */
    private static final int SLAB = 1 << 16;

    private final Linker linker = new Linker();
    private Statements block = new Statements();
    private Statements before = new Statements();
    private Script script = Script.EMPTY;

    private int[] operands = new int[16];
    private int[] slab = {};
    private int used;

    /** The block being read. */
    Statements block() {
        return block;
    }

    /** Notes the {@linkplain Program operand} of the operation that is added to the block next. */
    void operand(int operand) {
        int ordinal = block.operationCount();
        if (ordinal == operands.length) {
            operands = Arrays.copyOf(operands, 2 * ordinal);
        }
        operands[ordinal] = operand;
    }

    Program finish(Linker.Place place) {
        int count = block.operationCount();
        if (!block.readAs(before)) {
            script = linker.link(block, place);
            Statements linked = block;
            block = before;
            before = linked;
        }
        block.clear();
        if (count > SLAB / 4) {
            return new Program(place.rank(), place.line(), script, Arrays.copyOf(operands, count), 0);
        }
        if (count > slab.length - used) {
            // Ranks tend to be alike, so this leaves nothing over.
            slab = new int[SLAB / count * count];
            used = 0;
        }
        System.arraycopy(operands, 0, slab, used, count);
        used += count;
        return new Program(place.rank(), place.line(), script, slab, used - count);
    }
}
