package dev.nudge.models.goal;

/**
 * One rank's block.
 *
 * @param line where the block starts
 * @param operands from {@code base}, by ordinal: a message's peer, or the low 31 bits of a calc's length. The script's size has the rest
 */
record Program(int rank, long line, Script script, int[] operands, int base) {
    /** That of a rank with no block. */
    static final Program IDLE = new Program(0, 0, Script.EMPTY, new int[0], 0);

    /** Corrects the line numbers of a program that was read from the middle of a file. */
    Program shifted(long lines) {
        return new Program(rank, line + lines, script, operands, base);
    }

    int peer(int op) {
        return operands[base + script.ordinal(op)];
    }

    long length(int op) {
        return script.size(op) | operands[base + script.ordinal(op)];
    }

    /** As in a message: {@code r3 (recv 8b from 2 tag 0, line 17)}. */
    String describe(int op) {
        String tag = " tag " + (script.tag(op) == Script.ANY ? "-1" : Integer.toUnsignedString(script.tag(op)));
        String text = switch (script.kind(op)) {
            case Script.SEND -> "send " + script.size(op) + "b to " + peer(op) + tag;
            case Script.RECV -> "recv " + script.size(op) + "b from " + peer(op) + tag;
            default -> "calc " + length(op);
        };
        String label = script.outline.labels().of(script.ordinal(op));
        long where = line + script.outline.lines()[script.ordinal(op)];
        return (label.isEmpty() ? "" : label + " ") + "(" + text + ", line " + where + ")";
    }
}
