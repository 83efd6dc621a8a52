package csiloop.codebook.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Lloyd's algorithm: give each sample to its nearest codeword, move each codeword to its cell's centroid, and repeat. */
public final class Lloyd {
    private Lloyd() {}

    /** What is minimised, for samples S and codewords C. */
    public interface Distortion<S, C> {
        double between(S sample, C codeword);

        /** The codeword with the least total distortion to a cell, which is not empty. */
        C centroid(List<S> cell);
    }

    /** Stops early once no sample changes its cell. A codeword with an empty cell stays, and ties go to the lowest index. */
    public static <S, C> List<C> refine(List<C> initial, List<S> samples, Distortion<S, C> distortion, int maxRounds) {
        List<C> codewords = new ArrayList<>(initial);
        int[] owners = new int[0];
        for (int round = 0; round < maxRounds; round++) {
            int[] nearest = samples.stream()
                    .mapToInt(sample -> nearest(sample, codewords, distortion))
                    .toArray();
            if (Arrays.equals(nearest, owners)) {
                break;
            }
            owners = nearest;
            Map<Integer, List<S>> cells = new TreeMap<>();
            for (int i = 0; i < nearest.length; i++) {
                cells.computeIfAbsent(nearest[i], unused -> new ArrayList<>()).add(samples.get(i));
            }
            cells.forEach((index, cell) -> codewords.set(index, distortion.centroid(cell)));
        }
        return List.copyOf(codewords);
    }

    private static <S, C> int nearest(S sample, List<C> codewords, Distortion<S, C> distortion) {
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int index = 0; index < codewords.size(); index++) {
            double value = distortion.between(sample, codewords.get(index));
            if (value < least) {
                least = value;
                best = index;
            }
        }
        return best;
    }
}
