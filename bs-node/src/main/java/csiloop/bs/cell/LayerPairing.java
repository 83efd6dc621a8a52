package csiloop.bs.cell;

import csiloop.link.CqiTable;
import csiloop.math.SharedScratch;
import csiloop.radio.Band;
import csiloop.report.Csi;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/**
 * MU-MIMO from NR's reports, which have only a single-user CQI. A UE brings the first one or two columns of its precoder, and
 * {@link RegularisedZeroForcing} separates them. The choice goes by each subband's first precoder.
 */
record LayerPairing(int maxLayers, CqiTable table) implements Pairing {
    static final int MAX_LAYERS = 12;
    private static final int MAX_LAYERS_PER_UE = 2;

    /** By the most layers. */
    private static final SharedScratch<Integer, Trial> TRIALS = new SharedScratch<>(Trial::new);

    /** A group as it grows. */
    private static final class Trial implements Group {
        /** All that could be in it, with the retransmissions first. The forcing has them in the same order. */
        final List<ServedUe> all = new ArrayList<>();

        final RegularisedZeroForcing choice = new RegularisedZeroForcing();

        /** The members, their places among all, and the linear SINR that each can expect. */
        final List<ServedUe> ues = new ArrayList<>();

        final int[] places;
        final double[] sinr;
        private final RegularisedZeroForcing members = new RegularisedZeroForcing();

        /** Each member's precoder at each sample of the subband, once they are needed. */
        private final List<ZMatrixRMaj[]> precoders = new ArrayList<>();

        int subband;
        double worth;

        Trial(int maxLayers) {
            places = new int[maxLayers];
            sinr = new double[maxLayers];
        }

        void start(int newSubband) {
            subband = newSubband;
            all.clear();
            choice.clear();
            ues.clear();
            precoders.clear();
        }

        void offer(ServedUe ue, int layers) {
            all.add(ue);
            addTo(choice, ue, layers, ue.band(subband).first());
        }

        private void addTo(RegularisedZeroForcing forcing, ServedUe ue, int layers, int sample) {
            forcing.add(ue.known().precoders().get(sample), layers, ue.sinr(0, subband), ue.adaptation.leakage());
        }

        void join(int place) {
            places[ues.size()] = place;
            ues.add(all.get(place));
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
            if (precoders.isEmpty()) {
                findPrecoders(ues.get(0).band(subband));
            }
            return new Assignment(subband, Arrays.asList(precoders.get(user)), sinr[user]);
        }

        /** For each sample, since a report can have several precoders in a subband. */
        private void findPrecoders(Band band) {
            while (precoders.size() < ues.size()) {
                precoders.add(new ZMatrixRMaj[band.samples()]);
            }
            for (int i = 0; i < band.samples(); i++) {
                List<ZMatrixRMaj> fresh =
                        i > 0 && sameAsBelow(band.first() + i) ? List.of() : precodersAt(band.first() + i);
                for (int user = 0; user < ues.size(); user++) {
                    precoders.get(user)[i] = fresh.isEmpty() ? precoders.get(user)[i - 1] : fresh.get(user);
                }
            }
        }

        @SuppressWarnings("ReferenceEquality")
        private boolean sameAsBelow(int sample) {
            boolean same = true;
            for (int user = 0; user < ues.size(); user++) {
                List<ZMatrixRMaj> reported = ues.get(user).known().precoders();
                same &= reported.get(sample) == reported.get(sample - 1);
            }
            return same;
        }

        private List<ZMatrixRMaj> precodersAt(int sample) {
            members.clear();
            for (int user = 0; user < ues.size(); user++) {
                addTo(members, ues.get(user), choice.layers(places[user]), sample);
            }
            return members.precoders();
        }
    }

    @Override
    public int layers(ServedUe ue) {
        Csi csi = ue.csi();
        return csi == null ? 0 : Math.min(MAX_LAYERS_PER_UE, csi.rank());
    }

    @Override
    public boolean suits(ServedUe ue, int subband) {
        return ue.promisedBits(subband) > 0;
    }

    @Override
    public boolean allowsRepeats(List<Member> together) {
        int layers = 0;
        for (int i = 0; i < together.size(); i++) {
            layers += together.get(i).layers();
        }
        return together.size() <= 1 || (canBeInGroup(together) && layers <= maxLayers);
    }

    @Override
    public Group group(List<Member> staying, List<ServedUe> candidates, int subband) {
        Trial group = TRIALS.of(maxLayers);
        group.start(subband);
        int room = maxLayers;
        for (int place = 0; place < staying.size(); place++) {
            group.offer(staying.get(place).ue(), staying.get(place).layers());
            group.join(place);
            room -= staying.get(place).layers();
        }
        for (int i = 0; i < candidates.size(); i++) {
            group.offer(candidates.get(i), layers(candidates.get(i)));
        }
        group.worth = worth(group, staying.size());
        for (int best = bestToJoin(group, room); best >= 0; best = bestToJoin(group, room)) {
            group.join(best);
            room -= group.choice.layers(best);
        }
        group.worth = worth(group, group.ues.size());
        return group;
    }

    /** Raises the group's worth to what it has with that one, and returns its place. It is -1 if nobody would add to the worth. */
    private int bestToJoin(Trial group, int roomLayers) {
        int best = -1;
        for (int place = 0; place < group.all.size(); place++) {
            if (group.choice.layers(place) <= roomLayers && !group.ues.contains(group.all.get(place))) {
                group.places[group.ues.size()] = place;
                double worth = worth(group, group.ues.size() + 1);
                best = worth > group.worth ? place : best;
                group.worth = best == place ? worth : group.worth;
            }
        }
        return best;
    }

    /** Of those at so many first places. It leaves their SINRs in the group. */
    private double worth(Trial group, int size) {
        group.choice.predictSinr(group.places, size, group.sinr);
        double worth = 0;
        for (int user = 0; user < size; user++) {
            int place = group.places[user];
            worth += group.choice.layers(place)
                    * table.efficiency(table.levelForLinear(group.sinr[user]))
                    / group.all.get(place).meanBits();
        }
        return worth;
    }
}
