package csiloop.bs.traffic;

import java.util.List;

/** What one UE has waiting in one drop. A block is known by its HARQ process and its first layer. */
public interface Backlog {
    Backlog FULL = new Backlog() {};

    /** Takes in what has arrived by the start of this subframe, and drops what is too old. Call it once in each. */
    default void advance(int subframe) {}

    /** Those that no block has. */
    default long waitingBits() {
        return Long.MAX_VALUE;
    }

    /** For how many subframes it has held nothing. */
    default int idleSubframes() {
        return 0;
    }

    /** Fills a new block, oldest bits first, and returns how many it took. */
    default int load(int process, int firstLayer, int capacityBits) {
        return capacityBits;
    }

    /** That block was decoded in this subframe. */
    default void deliver(int process, int firstLayer, int subframe) {}

    /** That block is given up, so its bits wait again. */
    default void giveBack(int process, int firstLayer) {}

    /** The same for every block that is under way. */
    default void giveBackAll() {}

    /** Adds the files that have ended since the last call. */
    default void moveEnded(List<FileRecord> into) {}

    /** All the others, at the end of the drop. */
    default List<FileRecord> finish() {
        return List.of();
    }
}
