package csiloop.bs.cell;

import java.util.List;

/** Gives each free subband to a UE. A cell has its own for each drop. */
public interface Scheduler {
    /** A UE that could be served. */
    interface Candidate {
        int ue();

        /** What its CQI and rank promise on a subband after the outer loop's correction, in bits per resource element. */
        double promisedBits(int subband);

        /** The new bits scheduled for it per subframe, as an exponential mean over the last 50 ms in which it had data. Always positive. */
        double meanBits();

        /** When it last got a new block; negative if never. */
        int lastServedSubframe();
    }

    /** Picks one of the candidates, which are never empty, come in the order of their ids, and promise some bits. */
    Candidate choose(int subframe, int subband, List<Candidate> candidates);
}
