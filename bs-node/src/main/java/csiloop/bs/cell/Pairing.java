package csiloop.bs.cell;

import csiloop.link.CqiTable;
import csiloop.link.ZeroForcing;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Greedy proportional-fair choice of the UEs that share a subband by zero forcing, one layer each. */
record Pairing(int maxUsers, CqiTable table) {
    /**
     * Some UEs and their precoder.
     *
     * @param worth the sum of their promised bits, each relative to its mean
     */
    record Group(List<ServedUe> ues, ZeroForcing precoder, double worth) {
        Seat seat(int user, int subband) {
            return new Seat(
                    subband,
                    Optional.of(precoder.precoder(user)),
                    precoder.predictedSinr(user, ues.get(user).lowerBoundSinr(subband)));
        }
    }

    /**
     * Starts from the UEs that must stay, and adds the best candidate for as long as the worth grows.
     *
     * @return nothing if those that must stay cannot be told apart by their newest codewords
     */
    Optional<Group> group(List<ServedUe> staying, List<ServedUe> candidates, int subband) {
        Optional<Group> seed = Optional.of(new Group(List.of(), ZeroForcing.EMPTY, 0));
        for (ServedUe ue : staying) {
            seed = seed.flatMap(group -> joined(group, ue, subband));
        }
        return seed.map(group -> grown(group, candidates, subband));
    }

    private Group grown(Group start, List<ServedUe> candidates, int subband) {
        Group best = start;
        for (int size = start.ues.size(); size == best.ues.size() && size < maxUsers; size++) {
            Group base = best;
            for (ServedUe candidate : candidates) {
                Optional<Group> larger =
                        base.ues.contains(candidate) ? Optional.empty() : joined(base, candidate, subband);
                if (larger.isPresent() && larger.get().worth > best.worth) {
                    best = larger.get();
                }
            }
        }
        return best;
    }

    private Optional<Group> joined(Group group, ServedUe ue, int subband) {
        return group.precoder.with(ue.pairingCodeword(subband)).map(precoder -> {
            List<ServedUe> ues = new ArrayList<>(group.ues);
            ues.add(ue);
            double worth = 0;
            for (int user = 0; user < ues.size(); user++) {
                double sinr = precoder.predictedSinr(user, ues.get(user).lowerBoundSinr(subband));
                worth += table.efficiency(table.levelForLinear(sinr))
                        / ues.get(user).meanBits();
            }
            return new Group(ues, precoder, worth);
        });
    }
}
