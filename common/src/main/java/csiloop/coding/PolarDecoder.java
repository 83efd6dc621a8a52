package csiloop.coding;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Successive cancellation with a list of 8 and min-sum updates. Each path works out its own parity bits. */
final class PolarDecoder {
    /** A parity bit sums the data bits that lie a multiple of this before it. */
    static final int PARITY_SPACING = 5;

    private static final int LIST_SIZE = 8;

    /** A data bit, and those before it. */
    private record Decision(boolean bit, @Nullable Decision before) {}

    /**
     * One reading of the bits so far.
     *
     * @param checks bit r is the sum of its data bits at the positions r modulo {@link #PARITY_SPACING}
     */
    private record Path(
            double penalty, int checks, @Nullable Decision newest) {}

    /** A path after some positions: which of those before them it grew from, and its code word for them. */
    private record Branch(Path path, int origin, boolean[] word) {}

    private final BitSet data;
    private final BitSet parity;

    private PolarDecoder(BitSet data, BitSet parity) {
        this.data = data;
        this.parity = parity;
    }

    /** The data bits of each path that is left, the likeliest first. Positions in neither set are frozen at 0. */
    static List<Bits> decode(float[] llr, BitSet data, BitSet parity) {
        return new PolarDecoder(data, parity)
                .decode(List.of(new Path(0, 0, null)), new float[][] {llr}, 0).stream()
                        .map(Branch::path)
                        .sorted(Comparator.comparingDouble(Path::penalty))
                        .map(PolarDecoder::bits)
                        .toList();
    }

    private static Bits bits(Path path) {
        List<Boolean> backwards = new ArrayList<>();
        for (Decision each = path.newest; each != null; each = each.before) {
            backwards.add(each.bit);
        }
        return Bits.of(backwards.size(), i -> backwards.get(backwards.size() - 1 - i));
    }

    /** The positions from {@code first} on have the word [a + b, b], for the words a and b of their two halves. */
    private List<Branch> decode(List<Path> paths, float[][] llr, int first) {
        int half = llr[0].length / 2;
        if (half == 0) {
            return decide(paths, llr, first);
        }
        float[][] ofA = new float[paths.size()][half];
        for (int path = 0; path < ofA.length; path++) {
            for (int i = 0; i < half; i++) {
                float sum = llr[path][i];
                float b = llr[path][half + i];
                ofA[path][i] = Math.copySign(Math.min(Math.abs(sum), Math.abs(b)), sum) * Math.copySign(1, b);
            }
        }
        List<Branch> withA = decode(paths, ofA, first);

        float[][] ofB = new float[withA.size()][half];
        List<Path> grown = new ArrayList<>(withA.size());
        for (Branch a : withA) {
            float[] soft = llr[a.origin];
            for (int i = 0; i < half; i++) {
                ofB[grown.size()][i] = soft[half + i] + (a.word[i] ? -soft[i] : soft[i]);
            }
            grown.add(a.path);
        }
        List<Branch> withBoth = new ArrayList<>(LIST_SIZE);
        for (Branch b : decode(grown, ofB, first + half)) {
            Branch a = withA.get(b.origin);
            boolean[] word = new boolean[2 * half];
            for (int i = 0; i < half; i++) {
                word[i] = a.word[i] ^ b.word[i];
                word[half + i] = b.word[i];
            }
            withBoth.add(new Branch(b.path, a.origin, word));
        }
        return withBoth;
    }

    private List<Branch> decide(List<Path> paths, float[][] llr, int position) {
        int check = 1 << position % PARITY_SPACING;
        boolean free = data.get(position);
        List<Branch> branches = new ArrayList<>(2 * LIST_SIZE);
        for (int origin = 0; origin < paths.size(); origin++) {
            Path path = paths.get(origin);
            boolean known = parity.get(position) && (path.checks & check) != 0;
            for (boolean bit : free ? new boolean[] {false, true} : new boolean[] {known}) {
                double penalty = path.penalty + Math.max(0, bit ? llr[origin][0] : -llr[origin][0]);
                Path longer = free
                        ? new Path(penalty, bit ? path.checks ^ check : path.checks, new Decision(bit, path.newest))
                        : new Path(penalty, path.checks, path.newest);
                branches.add(new Branch(longer, origin, new boolean[] {bit}));
            }
        }
        if (branches.size() <= LIST_SIZE) {
            return branches;
        }
        branches.sort(Comparator.comparingDouble(branch -> branch.path.penalty));
        return branches.subList(0, LIST_SIZE);
    }
}
