package csiloop.bs.cell;

import csiloop.link.CqiTable;
import csiloop.link.ZeroForcing;
import csiloop.math.Matrices;
import csiloop.math.SharedScratch;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** Greedy proportional-fair choice of the UEs that share a subband by zero forcing, one layer each. */
record CodewordPairing(int maxUsers, CqiTable table) implements Pairing {
    /** Room for rounding, and for a codeword whose power is not quite 1. */
    private static final double SLACK = 1.01;
    /** By the most users. */
    private static final SharedScratch<Integer, Trial> TRIALS = new SharedScratch<>(Trial::new);

    /** A group as it grows. */
    private static final class Trial implements Group {
        final List<ServedUe> ues = new ArrayList<>();
        final ZeroForcing precoder = new ZeroForcing();
        final double[] gains;
        int subband;
        double worth;

        Trial(int maxUsers) {
            gains = new double[maxUsers];
        }

        void start(int newSubband) {
            ues.clear();
            precoder.clear();
            subband = newSubband;
            worth = 0;
        }

        @Override
        public List<ServedUe> ues() {
            return ues;
        }

        @Override
        public double worth() {
            return worth;
        }

        @Override
        public Assignment assignment(int user) {
            return new Assignment(
                    subband,
                    List.of(precoder.precoder(user)),
                    precoder.predictedSinr(user, ues.get(user).lowerBoundSinr(subband)));
        }
    }

    /** Retransmissions that zero forcing cannot separate each take their own codeword, and an equal share of the power. */
    private record Unseparated(List<ServedUe> ues, int subband) implements Group {
        @Override
        public double worth() {
            return 0;
        }

        @Override
        public Assignment assignment(int user) {
            return new Assignment(
                    subband,
                    List.of(Matrices.scaled(ues.get(user).pairingCodeword(subband), 1 / Math.sqrt(ues.size()))),
                    0);
        }
    }

    @Override
    public int layers(ServedUe ue) {
        return ue.reportsForPairing() ? 1 : 0;
    }

    @Override
    public boolean suits(ServedUe ue, int subband) {
        return ue.lowerBoundSinr(subband) > 0;
    }

    @Override
    public boolean allowsRepeats(List<Member> together) {
        return together.size() <= 1;
    }

    @Override
    public Group group(List<Member> staying, List<ServedUe> candidates, int subband) {
        Trial group = TRIALS.of(maxUsers);
        group.start(subband);
        for (int i = 0; i < staying.size(); i++) {
            if (!join(group, staying.get(i).ue())) {
                return new Unseparated(staying.stream().map(Member::ue).toList(), subband);
            }
        }
        for (boolean grows = true; grows && group.ues.size() < maxUsers; ) {
            ServedUe best = bestToJoin(group, candidates);
            grows = best != null && join(group, best);
        }
        return group;
    }

    /** None if nobody would add to its worth. */
    private @Nullable ServedUe bestToJoin(Trial group, List<ServedUe> candidates) {
        int subband = group.subband;
        int size = group.ues.size();
        // Nobody can do better than with a codeword that is orthogonal to the others.
        double mostOfOthers = 0;
        for (int user = 0; user < size; user++) {
            double gain = group.precoder.predictedSinr(user, size / (size + 1.0));
            mostOfOthers += worth(group.ues.get(user), SLACK * gain, subband);
        }
        ServedUe best = null;
        double bestWorth = group.worth;
        for (int i = 0; i < candidates.size(); i++) {
            ServedUe candidate = candidates.get(i);
            ZMatrixRMaj codeword = candidate.pairingCodeword(subband);
            if (mostOfOthers + worth(candidate, SLACK * codeword.numRows / (size + 1), subband) > bestWorth
                    && !group.ues.contains(candidate)
                    && group.precoder.gainsWith(codeword, group.gains)) {
                double worth = 0;
                for (int user = 0; user < size; user++) {
                    worth += worth(group.ues.get(user), group.gains[user], subband);
                }
                worth += worth(candidate, group.gains[size], subband);
                if (worth > bestWorth) {
                    best = candidate;
                    bestWorth = worth;
                }
            }
        }
        return best;
    }

    private double worth(ServedUe ue, double gain, int subband) {
        return table.efficiency(table.levelForLinear(gain * ue.lowerBoundSinr(subband))) / ue.meanBits();
    }

    /** Returns whether zero forcing can separate it from the others. */
    private boolean join(Trial group, ServedUe ue) {
        if (!group.precoder.add(ue.pairingCodeword(group.subband))) {
            return false;
        }
        group.ues.add(ue);
        group.worth = 0;
        for (int user = 0; user < group.ues.size(); user++) {
            group.worth += worth(group.ues.get(user), group.precoder.predictedSinr(user, 1), group.subband);
        }
        return true;
    }
}
