package csiloop.bs.cell;

import csiloop.link.CqiTable;
import csiloop.radio.Band;
import csiloop.radio.Grid;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;

/**
 * MU-MIMO from NR's reports, which have only a single-user CQI. A UE brings the first one or two columns of its precoder, and
 * {@link RegularisedZeroForcing} separates them. The choice goes by each subband's first precoder.
 */
record LayerPairing(int maxLayers, CqiTable table, Grid grid) implements Pairing {
    static final int MAX_LAYERS = 12;
    private static final int MAX_LAYERS_PER_UE = 2;

    /** Some members, by their places in a subband's list, with the linear SINR that each can expect. */
    private record Trial(List<Integer> places, double[] sinr, double worth) {}

    @Override
    public int layers(ServedUe ue) {
        return ue.csi().map(csi -> Math.min(MAX_LAYERS_PER_UE, csi.rank())).orElse(0);
    }

    @Override
    public boolean suits(ServedUe ue, int subband) {
        return ue.promisedBits(subband) > 0;
    }

    @Override
    public boolean allowsRepeats(List<Member> together) {
        return together.size() <= 1
                || (together.stream().allMatch(this::canBeInGroup)
                        && together.stream().mapToInt(Member::layers).sum() <= maxLayers);
    }

    @Override
    public Group group(List<Member> staying, List<ServedUe> candidates, int subband) {
        List<Member> all = new ArrayList<>(staying);
        candidates.forEach(ue -> all.add(new Member(ue, layers(ue))));
        Band band = grid.subbands().get(subband);
        RegularisedZeroForcing choice = forcing(all, subband, band.first());
        Trial group = trial(all, IntStream.range(0, staying.size()).boxed().toList(), choice);
        for (int size = -1; size < group.places.size(); ) {
            List<Integer> places = group.places;
            size = places.size();
            int room = maxLayers
                    - places.stream().mapToInt(place -> all.get(place).layers()).sum();
            for (int place = staying.size(); place < all.size(); place++) {
                if (!places.contains(place) && all.get(place).layers() <= room) {
                    Trial larger = trial(
                            all,
                            Stream.concat(places.stream(), Stream.of(place)).toList(),
                            choice);
                    group = larger.worth > group.worth ? larger : group;
                }
            }
        }
        List<Member> members = group.places.stream().map(all::get).toList();
        double[] sinr = group.sinr;
        List<List<ZMatrixRMaj>> bySample = members.size() > 1 ? precoders(members, subband) : List.of();
        return new Group(
                members.stream().map(Member::ue).toList(),
                group.worth,
                user -> new Assignment(
                        subband,
                        Optional.of(
                                bySample.stream().map(each -> each.get(user)).toList()),
                        sinr[user]));
    }

    private Trial trial(List<Member> all, List<Integer> places, RegularisedZeroForcing choice) {
        double[] sinr = choice.predictedSinr(places);
        double worth = 0;
        for (int user = 0; user < sinr.length; user++) {
            Member member = all.get(places.get(user));
            worth += member.layers()
                    * table.efficiency(table.levelForLinear(sinr[user]))
                    / member.ue().meanBits();
        }
        return new Trial(places, sinr, worth);
    }

    /** For each sample of the subband, since a report can have several precoders in it. */
    @SuppressWarnings("ReferenceEquality")
    private List<List<ZMatrixRMaj>> precoders(List<Member> members, int subband) {
        Band band = grid.subbands().get(subband);
        List<List<ZMatrixRMaj>> bySample = new ArrayList<>();
        for (int sample = band.first(); sample < band.end(); sample++) {
            int at = sample;
            boolean same = at > band.first()
                    && members.stream()
                            .map(member -> member.ue().known().precoders())
                            .allMatch(w -> w.get(at) == w.get(at - 1));
            bySample.add(
                    same
                            ? bySample.get(bySample.size() - 1)
                            : forcing(members, subband, at).precoders());
        }
        return bySample;
    }

    private static RegularisedZeroForcing forcing(List<Member> members, int subband, int sample) {
        return new RegularisedZeroForcing(members.stream()
                .map(member -> new RegularisedZeroForcing.User(
                        member.ue().known().precoders().get(sample),
                        member.layers(),
                        member.ue().sinr(0, subband),
                        member.ue().adaptation.leakage()))
                .toList());
    }
}
