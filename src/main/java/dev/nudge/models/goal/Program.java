package dev.nudge.models.goal;

/**
 * One rank's block.
 *
 * @param line where the block starts
 * @param operands from {@code base}, by ordinal: a message's peer, or a calc's length
 */
record Program(int rank, long line, Script script, long[] operands, int base) {
    /** That of a rank with no block. */
    static final Program IDLE = new Program(0, 0, Script.EMPTY, new long[0], 0);

    /** Corrects the line numbers of a program that was read from the middle of a file. */
    Program shifted(long lines) {
        return new Program(rank, line + lines, script, operands, base);
    }

    long operand(int op) {
        return operands[base + script.ordinal(op)];
    }

    /** As in a message: {@code r3 (recv 8b from 2 tag 0, line 17)}. */
    String describe(int op) {
        String tag = " tag " + (script.tag(op) == Script.ANY ? "-1" : Integer.toUnsignedString(script.tag(op)));
        String text = switch (script.kind(op)) {
            case Script.SEND -> "send " + script.size(op) + "b to " + operand(op) + tag;
            case Script.RECV -> "recv " + script.size(op) + "b from " + operand(op) + tag;
            default -> "calc " + operand(op);
        };
        String label = script.outline.labels().of(script.ordinal(op));
        long where = line + script.outline.lines()[script.ordinal(op)];
        return (label.isEmpty() ? "" : label + " ") + "(" + text + ", line " + where + ")";
    }
}
