package csiloop.radio;

import java.util.List;

/** A run of frequency samples: {@code first} up to, but without, {@code end}. */
public record Band(int first, int end) {
    public Band {
        if (first < 0 || end <= first) {
            throw new IllegalArgumentException("empty band " + first + ".." + end);
        }
    }

    /** The samples of some bands, in turn. */
    public static int[] samplesOf(List<Band> bands) {
        int count = 0;
        for (Band band : bands) {
            count += band.samples();
        }
        int[] samples = new int[count];
        int next = 0;
        for (Band band : bands) {
            for (int sample = band.first; sample < band.end; sample++) {
                samples[next++] = sample;
            }
        }
        return samples;
    }

    public int samples() {
        return end - first;
    }
}
