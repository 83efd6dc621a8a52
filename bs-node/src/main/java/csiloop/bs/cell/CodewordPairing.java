package csiloop.bs.cell;

import csiloop.link.CqiTable;
import csiloop.link.ZeroForcing;
import csiloop.math.Matrices;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ejml.data.ZMatrixRMaj;

/** Greedy proportional-fair choice of the UEs that share a subband by zero forcing, one layer each. */
record CodewordPairing(int maxUsers, CqiTable table) implements Pairing {
    /** Room for rounding, and for a codeword whose power is not quite 1. */
    private static final double SLACK = 1.01;
    /**
     * Some UEs and their precoder.
     *
     * @param worth the sum of their promised bits, each relative to its mean
     */
    private record Trial(List<ServedUe> ues, ZeroForcing precoder, double worth) {
        Assignment assignment(int user, int subband) {
            return new Assignment(
                    subband,
                    Optional.of(List.of(precoder.precoder(user))),
                    precoder.predictedSinr(user, ues.get(user).lowerBoundSinr(subband)));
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
        Optional<Trial> seed = Optional.of(new Trial(List.of(), ZeroForcing.EMPTY, 0));
        for (Member member : staying) {
            seed = seed.flatMap(group -> joined(group, member.ue(), subband));
        }
        return seed.map(group -> grown(group, candidates, subband))
                .map(group -> new Group(group.ues, group.worth, user -> group.assignment(user, subband)))
                .orElseGet(() -> unseparated(staying.stream().map(Member::ue).toList(), subband));
    }

    /** Retransmissions that zero forcing cannot separate each take their own codeword, and an equal share of the power. */
    private static Group unseparated(List<ServedUe> ues, int subband) {
        return new Group(
                ues,
                0,
                user -> new Assignment(
                        subband,
                        Optional.of(List.of(
                                Matrices.scaled(ues.get(user).pairingCodeword(subband), 1 / Math.sqrt(ues.size())))),
                        0));
    }

    private Trial grown(Trial start, List<ServedUe> candidates, int subband) {
        Trial group = start;
        double[] gains = new double[maxUsers];
        while (group.ues.size() < maxUsers) {
            ServedUe best = null;
            double bestWorth = group.worth;
            // Nobody can do better than with a codeword that is orthogonal to the others.
            int size = group.ues.size();
            double mostOfOthers = 0;
            for (int user = 0; user < size; user++) {
                double gain = group.precoder.predictedSinr(user, size / (size + 1.0));
                mostOfOthers += worth(group.ues.get(user), SLACK * gain, subband);
            }
            for (ServedUe candidate : candidates) {
                ZMatrixRMaj codeword = candidate.pairingCodeword(subband);
                if (mostOfOthers + worth(candidate, SLACK * codeword.numRows / (size + 1), subband) > bestWorth
                        && !group.ues.contains(candidate)
                        && group.precoder.gainsWith(codeword, gains)) {
                    double worth = 0;
                    for (int user = 0; user < size; user++) {
                        worth += worth(group.ues.get(user), gains[user], subband);
                    }
                    worth += worth(candidate, gains[size], subband);
                    if (worth > bestWorth) {
                        best = candidate;
                        bestWorth = worth;
                    }
                }
            }
            Optional<Trial> larger = best == null ? Optional.empty() : joined(group, best, subband);
            if (larger.isEmpty()) {
                break;
            }
            group = larger.get();
        }
        return group;
    }

    private double worth(ServedUe ue, double gain, int subband) {
        return table.efficiency(table.levelForLinear(gain * ue.lowerBoundSinr(subband))) / ue.meanBits();
    }

    private Optional<Trial> joined(Trial group, ServedUe ue, int subband) {
        return group.precoder.with(ue.pairingCodeword(subband)).map(precoder -> {
            List<ServedUe> ues = new ArrayList<>(group.ues);
            ues.add(ue);
            double worth = 0;
            for (int user = 0; user < ues.size(); user++) {
                worth += worth(ues.get(user), precoder.predictedSinr(user, 1), subband);
            }
            return new Trial(ues, precoder, worth);
        });
    }
}
