package csiloop.report.type2;

import csiloop.math.Logs;
import csiloop.math.Matrices;
import csiloop.report.search.IndexChoice;
import java.util.Arrays;

/** The values that a coefficient's amplitude or phase can take. */
final class Alphabet {
    private Alphabet() {}

    /** 2^((k - (count - 1)) / stepsPerOctave) for each k, so that the last is 1. */
    static double[] amplitudes(int count, int stepsPerOctave) {
        double[] levels = new double[count];
        Arrays.setAll(levels, k -> Logs.exp2((k - (count - 1.0)) / stepsPerOctave));
        return levels;
    }

    /** exp(j 2 pi k / count) for each k, with real and imaginary parts in turn. */
    static double[] phases(int count) {
        return Matrices.ofPhases(count, 1, 1, (k, column) -> (double) k / count).data;
    }

    /** Of the rising levels from {@code first} on. */
    static int nearestAmplitude(double[] levels, int first, double amplitude) {
        int k = first;
        while (k + 1 < levels.length && 2 * amplitude > levels[k] + levels[k + 1]) {
            k++;
        }
        return k;
    }

    static int nearestPhase(double[] phases, double re, double im) {
        return IndexChoice.highest(phases.length / 2, k -> phases[2 * k] * re + phases[2 * k + 1] * im);
    }
}
