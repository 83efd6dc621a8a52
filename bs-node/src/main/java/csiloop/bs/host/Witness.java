package csiloop.bs.host;

/** Is told what only the wall clock can cause, or give a time to. */
interface Witness {
    Witness NONE = new Witness() {};

    /** A report reached its cell after the subframe in which it was due. */
    default void late(int ue, int measuredSubframe) {}

    default void firstUsed(int ue, int measuredSubframe) {}

    /** So many blocks of this subframe had no outcome when their round trip was over. */
    default void lateOutcomes(int subframe, int blocks) {}
}
