package csiloop.report;

/** What a field of a report tells. */
public enum FieldKind {
    RI,
    /** The wideband stage of a two-stage PMI. */
    W1,
    /** The subband stage of a two-stage PMI. */
    W2,
    /** A one-stage PMI, or any other description of the precoder. */
    PMI,
    CQI,
    /** The index of an uplink codeword. */
    CODEWORD,
    /** Anything else, such as a correlation. */
    OTHER;

    public boolean describesPrecoder() {
        return this == W1 || this == W2 || this == PMI;
    }
}
