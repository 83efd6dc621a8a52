package csiloop.math;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.function.IntConsumer;

/** Counts what a piece of work allocates. Use the scalar kernels, since vectors are objects until the JIT has compiled their loop. */
public final class Garbage {
    /** The smallest object has 16 bytes, so work with less than this does not allocate each time. */
    public static final double NONE = 8;

    private Garbage() {}

    /** The mean over the turns 0 to {@code turns} - 1, in the best of four passes. Scratch space grows in the first, and the JIT may allocate in any. */
    public static double bytesPerTurn(int turns, IntConsumer work) {
        ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        for (int pass = 0; pass < 4; pass++) {
            long before = thread.getCurrentThreadAllocatedBytes();
            for (int turn = 0; turn < turns; turn++) {
                work.accept(turn);
            }
            least = Math.min(least, thread.getCurrentThreadAllocatedBytes() - before);
        }
        return (double) least / turns;
    }
}
