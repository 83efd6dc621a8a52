package csiloop.report.type2;

import java.util.List;

/**
 * One paramCombination of enhanced Type II.
 *
 * @param beams L
 * @param lowDivisor 1 / p at ranks 1 and 2
 * @param highDivisor the same at ranks 3 and 4, or 0 if it does not have them
 */
public record Combination(int beams, int lowDivisor, int highDivisor, int betaQuarters) {
    /** TS 38.214, table 5.2.2.2.5-1. */
    static final List<Combination> RELEASE_16 = List.of(
            new Combination(2, 4, 8, 1),
            new Combination(2, 4, 8, 2),
            new Combination(4, 4, 8, 1),
            new Combination(4, 4, 8, 2),
            new Combination(4, 4, 4, 3),
            new Combination(4, 2, 4, 2),
            new Combination(6, 4, 0, 2),
            new Combination(6, 4, 0, 3));

    /** Table 5.2.2.2.10-1, for predicted PMI. */
    static final List<Combination> RELEASE_18 = List.of(
            new Combination(2, 8, 16, 1),
            new Combination(2, 4, 8, 2),
            new Combination(4, 4, 8, 1),
            new Combination(4, 4, 4, 1),
            new Combination(4, 4, 4, 2),
            new Combination(4, 4, 4, 3),
            new Combination(4, 2, 4, 2),
            new Combination(6, 4, 0, 2),
            new Combination(6, 4, 0, 3));

    int maxRank() {
        return highDivisor > 0 ? 4 : 2;
    }
}
