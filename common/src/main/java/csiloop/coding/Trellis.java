package csiloop.coding;

import java.util.stream.IntStream;

/**
 * A convolutional code with a memory of six bits, and its soft Viterbi search. A register has seven bits, of which the
 * highest is the newest, and a state is the six highest.
 */
public final class Trellis {
    public static final int MEMORY = 6;
    public static final int STATES = 1 << MEMORY;

    private final int streams;

    /** The coded bits of each register. Stream s is bit s. */
    private final int[] output;

    public Trellis(int... generators) {
        streams = generators.length;
        output = IntStream.range(0, 2 * STATES)
                .map(register -> IntStream.range(0, streams)
                        .map(s -> (Integer.bitCount(register & generators[s]) & 1) << s)
                        .sum())
                .toArray();
    }

    /** The coded bits of each step in turn. The register starts with the block's last bits. */
    public Bits encode(Bits block) {
        int[] outputs = new int[block.length()];
        int register = 0;
        for (int k = -MEMORY; k < block.length(); k++) {
            register = register >> 1 | (block.get(Math.floorMod(k, block.length())) ? STATES : 0);
            outputs[Math.max(k, 0)] = output[register];
        }
        return Bits.of(streams * block.length(), i -> (outputs[i / streams] >> i % streams & 1) != 0);
    }

    /**
     * Takes the cost of each state through so many steps, and returns each step's survivors. The soft values repeat, and a
     * positive one favours 0.
     */
    public long[] search(double[] soft, int firstStep, int steps, double[] cost) {
        long[] survivors = new long[steps];
        double[] next = new double[STATES];
        double[] branch = new double[1 << streams];
        for (int step = 0; step < steps; step++) {
            int at = Math.floorMod(streams * (firstStep + step), soft.length);
            for (int s = 0; s < streams; s++) {
                for (int lower = 0; lower < 1 << s; lower++) {
                    branch[lower | 1 << s] = branch[lower] + soft[at + s];
                }
            }
            long choices = 0;
            for (int state = 0; state < STATES; state++) {
                double even = cost[2 * state & (STATES - 1)] + branch[output[2 * state]];
                double odd = cost[(2 * state + 1) & (STATES - 1)] + branch[output[2 * state + 1]];
                // The sign bit, since a branch here is mispredicted half the time.
                choices |= Double.doubleToRawLongBits(odd - even) >>> 63 << state;
                next[state] = Math.min(even, odd);
            }
            survivors[step] = choices;
            System.arraycopy(next, 0, cost, 0, STATES);
        }
        return survivors;
    }

    /** The bits of the path that ends in this state. */
    public static Bits traceBack(long[] survivors, int lastState) {
        int state = lastState;
        boolean[] decided = new boolean[survivors.length];
        for (int step = survivors.length - 1; step >= 0; step--) {
            decided[step] = state >= STATES / 2;
            state = (2 * state + (int) (survivors[step] >> state & 1)) % STATES;
        }
        return Bits.of(decided.length, step -> decided[step]);
    }
}
