package dev.nudge.models.queueing.fifo;

/** How early a station commits to a departure: the four models of Preiss, Loucks, MacIntyre and Field. */
public enum Lookahead {
    /** On arrival, and the next customer's service time is drawn in advance and promised too. */
    PRESAMPLING,
    /** On arrival, since service is first come, first served. */
    SYSTEM_TIME,
    /** When service starts. */
    SERVICE_TIME,
    /** One tick before it happens. */
    EPSILON
}
