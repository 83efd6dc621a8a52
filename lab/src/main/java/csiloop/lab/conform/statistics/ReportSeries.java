package csiloop.lab.conform.statistics;

import csiloop.lab.conform.ue.DecodedReport;
import csiloop.link.EffectiveSinr;
import csiloop.radio.Band;
import csiloop.report.Csi;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** All that a UE reported on one channel, at one noise variance. */
record ReportSeries(TestChannel channel, double noise, List<DecodedReport> reports) {
    /** What a BS would do in one subframe. */
    @FunctionalInterface
    interface Sender {
        void send(int subframe, DecodedReport newest, Csi csi);
    }

    /** Calls it for each subframe with data, with the newest report that a BS could use. */
    void replay(Sender sender) {
        List<DecodedReport> usable =
                reports.stream().filter(decoded -> decoded.csi().isPresent()).toList();
        int newest = 0;
        for (int subframe : channel.dataSubframes()) {
            while (newest + 1 < usable.size()
                    && usable.get(newest + 1).subframe() + channel.timing().delay() <= subframe) {
                newest++;
            }
            sender.send(subframe, usable.get(newest), usable.get(newest).csi().orElseThrow());
        }
    }

    /** Of one codeword, with the precoders that were reported. */
    EffectiveSinr sinr(int subframe, Csi csi, int codeword, Band band) {
        return EffectiveSinr.of(
                channel.sinr(subframe, csi.precoders(), csi.codewords().get(codeword), band, noise));
    }

    /** The wideband CQI that a report gives a codeword. */
    static int wideband(DecodedReport decoded, int codeword) {
        return decoded.has("cqi0")
                ? decoded.values("cqi" + codeword)[0]
                : decoded.csi().orElseThrow().cqiOf(codeword)[0];
    }

    int medianCqi(int codeword) {
        int[] sorted = widebandCqis(codeword).sorted().toArray();
        return sorted[sorted.length / 2];
    }

    /** The share of wideband CQIs that are within 1 of their median. */
    double shareNearMedian(int codeword) {
        int median = medianCqi(codeword);
        return widebandCqis(codeword)
                .map(cqi -> Math.abs(cqi - median) <= 1 ? 1 : 0)
                .average()
                .orElseThrow();
    }

    /** All blocks, with rank, PMI and wideband CQIs followed. */
    Tally followed(McsTable table) {
        return followedByRank(rank -> table);
    }

    /** The same where the block sizes depend on the rank. */
    Tally followedByRank(IntFunction<McsTable> tables) {
        Tally tally = new Tally();
        replay((subframe, newest, csi) -> {
            McsTable table = tables.apply(csi.rank());
            for (int codeword = 0; codeword < csi.codewords().size(); codeword++) {
                tally.add(table, wideband(newest, codeword), sinr(subframe, csi, codeword, channel.whole()), 1);
            }
        });
        return tally;
    }

    double blerAt(McsTable table, int codeword, int cqi) {
        return fixed(table, codeword, cqi).blockErrorRate();
    }

    /** The blocks of one codeword at a fixed CQI. */
    Tally fixed(McsTable table, int codeword, int cqi) {
        Tally tally = new Tally();
        replay((subframe, newest, csi) -> tally.add(table, cqi, sinr(subframe, csi, codeword, channel.whole()), 1));
        return tally;
    }

    private IntStream widebandCqis(int codeword) {
        return reports.stream()
                .filter(decoded -> decoded.has("cqi") || decoded.has("cqi0"))
                .mapToInt(decoded -> wideband(decoded, codeword));
    }
}
