package csiloop.radio;

import csiloop.api.Internal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The equally spaced frequencies at which the channel is sampled, each standing for an equal share of the occupied
 * band, and their grouping into subbands. A subband is the unit of scheduling; subbands may be unequal.
 */
public record Grid(double occupiedHz, List<Band> subbands) {
    public static Grid of(double occupiedHz, List<Integer> subbandSamples) {
        List<Band> subbands = new ArrayList<>();
        int first = 0;
        for (int samples : subbandSamples) {
            subbands.add(new Band(first, first + samples));
            first += samples;
        }
        return new Grid(occupiedHz, List.copyOf(subbands));
    }

    public static Grid uniform(double occupiedHz, int subbands, int samplesPerSubband) {
        return of(occupiedHz, Collections.nCopies(subbands, samplesPerSubband));
    }

    public int samples() {
        return subbands.get(subbands.size() - 1).end();
    }

    /** Those of the subbands with these numbers. */
    @Internal
    public int samplesIn(List<Integer> numbers) {
        return numbers.stream()
                .mapToInt(subband -> subbands.get(subband).samples())
                .sum();
    }

    /** A sample's distance from the carrier frequency. It lies in the middle of its share of the band. */
    public double offsetHz(int sample) {
        return ((sample + 0.5) / samples() - 0.5) * occupiedHz;
    }

    /** The subbands joined {@code size} at a time from the lowest; the last group may be short. */
    public List<Band> groups(int size) {
        List<Band> groups = new ArrayList<>();
        for (int first = 0; first < subbands.size(); first += size) {
            int last = Math.min(first + size, subbands.size()) - 1;
            groups.add(new Band(subbands.get(first).first(), subbands.get(last).end()));
        }
        return List.copyOf(groups);
    }
}
