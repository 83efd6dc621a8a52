package csiloop.bs.traffic;

/**
 * What became of one file or packet.
 *
 * @param endS the end of the subframe that delivered its last bit, or its timeout if it was dropped, or else the end of the drop
 * @param queuedBits those that still wait, or are in a block without an outcome
 */
public record FileRecord(
        int ue, double arrivalS, double endS, long bits, long deliveredBits, long queuedBits, long droppedBits) {
    public boolean finished() {
        return deliveredBits == bits;
    }

    /** As in TR 36.889, annex A: an unfinished file counts with what it has so far. One that was dropped counts as 0. */
    public double throughputBps() {
        return droppedBits > 0 ? 0 : deliveredBits / (endS - arrivalS);
    }
}
