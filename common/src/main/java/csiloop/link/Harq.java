package csiloop.link;

/** The timing of synchronous HARQ, which both ends rely on. */
public final class Harq {
    /** The outcome of a block sent in subframe m is known in m + 8, and a retransmission is sent then. */
    public static final int ROUND_TRIP_SUBFRAMES = 8;

    private Harq() {}

    /** The process that a subframe belongs to. */
    public static int process(int subframe) {
        return subframe % ROUND_TRIP_SUBFRAMES;
    }
}
