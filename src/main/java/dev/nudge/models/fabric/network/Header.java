package dev.nudge.models.fabric.network;

/**
 * All that a switch needs to know of a packet, in one {@code long}.
 *
 * <pre>
 *   target host (20 bits) | entropy (14) | flags (6) | with a body: size (24)
 *                                                    | without:     handle (10), sequence number (14)
 * </pre>
 *
 * Most packets of a long flow are full, and say only which they are. Those travel as a bare header, which is several times
 * as fast as an object that each hop must fetch from memory. Any other packet has a body, a {@link Packet}.
 */
final class Header {
    /** Its size on the wire, and so that of every control packet. */
    static final int BYTES = 64;

    static final int ENTROPIES = 1 << 14;
    static final int HANDLES = 1 << 10;
    static final int SEQUENCES = 1 << 14;

    /** It goes before data: it is a control packet, or data that has been trimmed. */
    static final long PRIORITY = 1L << 24;

    static final long TRIMMED_AT_LAST_HOP = 1L << 25;
    static final long MARKED = 1L << 26;
    static final long RESENT = 1L << 27;
    static final long WANTS_ACK = 1L << 28;
    static final long HAS_BODY = 1L << 29;

    private static final long LOW_FIELD = PRIORITY - 1;
    private static final int ENTROPY_SHIFT = 30;
    private static final int TARGET_SHIFT = 44;

    private Header() {}

    /** That of a packet with a body. The entropy is taken modulo {@link #ENTROPIES}. */
    static long of(int target, int entropy, long flags, int size) {
        return (long) target << TARGET_SHIFT
                | (long) (entropy & (ENTROPIES - 1)) << ENTROPY_SHIFT
                | flags
                | HAS_BODY
                | size;
    }

    static long withoutBody(long header, int handle, int sequence) {
        return (header & ~(HAS_BODY | LOW_FIELD)) | (long) handle * SEQUENCES | (sequence & (SEQUENCES - 1));
    }

    static long withBody(long header, int size) {
        return (header & ~LOW_FIELD) | HAS_BODY | size;
    }

    /** That of an answer, which has the same entropy and flags. */
    static long answering(long header, int sender) {
        return (header & ((1L << TARGET_SHIFT) - 1)) | (long) sender << TARGET_SHIFT | PRIORITY;
    }

    static boolean has(long header, long flag) {
        return (header & flag) != 0;
    }

    static int target(long header) {
        return (int) (header >>> TARGET_SHIFT);
    }

    static int entropy(long header) {
        return (int) (header >>> ENTROPY_SHIFT) & (ENTROPIES - 1);
    }

    /** The target and the entropy, which together decide the route. */
    static long route(long header) {
        return header >>> ENTROPY_SHIFT;
    }

    /** For data that is not trimmed. */
    static int size(long header, int mtu) {
        return has(header, HAS_BODY) ? (int) (header & LOW_FIELD) : mtu;
    }

    static int handle(long header) {
        return (int) (header & LOW_FIELD) / SEQUENCES;
    }

    /** The sequence number of a bare header, which is known to be one of the {@link #SEQUENCES} from {@code least}. */
    static int sequence(long header, int least) {
        return least + (((int) header - least) & (SEQUENCES - 1));
    }
}
