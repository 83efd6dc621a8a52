package csiloop.wire;

import csiloop.v1.Envelope;

/** The constants of {@code csiloop.v1}. */
public final class Protocol {
    public static final int VERSION = 1;
    public static final int MAX_FRAME_BYTES = 16 << 20;

    /** The share of a frame that schemes with their codebook tables may take. */
    public static final int MAX_TABLE_BYTES = MAX_FRAME_BYTES / 10 * 9;

    public static final String DEFAULT_ADDRESS = "127.0.0.1:47200";

    /** The most that a connection may send in one frame before its UEs have attached. */
    static final int MAX_GREETING_BYTES = 64 << 10;

    /** Connections to a BS whose UEs have not attached. One more ends the oldest. */
    public static final int MAX_STRANGERS = 256;

    /** What may wait to be sent to a peer that does not read. */
    static final int MAX_UNSENT_BYTES = 64 << 20;

    /** Messages other than Downlinks and Uplinks, in a second. Each of those two buys four more. */
    static final int MAX_OTHER_MESSAGES_PER_S = 1000;

    /** The Downlinks that a host may owe an answer to in real time. */
    public static final int MAX_BEHIND_SUBFRAMES = 10_000;

    /** A datagram that is this far behind the Uplinks on the connection counts as lost. */
    public static final int DATAGRAM_PATIENCE_SUBFRAMES = 1000;

    private Protocol() {}

    /** Whether it is a heartbeat or holds nothing known, either of which may come at any time. */
    public static boolean isFiller(Envelope envelope) {
        return envelope.hasHeartbeat() || envelope.getMessageCase() == Envelope.MessageCase.MESSAGE_NOT_SET;
    }
}
