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
    OTHER,
    /** In Type II: the beams that are combined. */
    BEAMS,
    /** The delay taps of enhanced Type II. */
    TAPS,
    /** Which of its coefficients are not zero. */
    BITMAP,
    /** Which coefficient of a layer is the strongest. */
    STRONGEST,
    AMPLITUDES,
    PHASES,
    /** The number of coefficients in part 1, which decides the length of part 2. */
    COUNT;

    public boolean describesPrecoder() {
        return switch (this) {
            case W1, W2, PMI, BEAMS, TAPS, BITMAP, STRONGEST, AMPLITUDES, PHASES -> true;
            case RI, CQI, CODEWORD, OTHER, COUNT -> false;
        };
    }
}
