package csiloop.bs.record;

import csiloop.bs.results.CsvFile;
import csiloop.bs.results.CsvFiles;
import csiloop.bs.results.ResultFolder;
import csiloop.link.Payloads;
import csiloop.report.FieldKind;
import csiloop.report.FieldLayout;
import csiloop.report.scheme.ReportReceiver;
import csiloop.v1.Allocation;
import csiloop.v1.TransportBlock;
import java.io.IOException;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** Writes {@code reports.csv} and {@code subframes.csv}. */
final class Tables {
    /** The cells that show what a report says. */
    private record Content(String rank, String w1, String pmi, String cqi) {
        static final Content NONE = new Content("", "", "", "");
    }

    private static final Set<FieldKind> W1 = Set.of(FieldKind.W1, FieldKind.BEAMS);

    private final CsvFile reports;
    private final CsvFile subframes;

    Tables(CsvFiles files) throws IOException {
        reports = files.open(
                ResultFolder.REPORTS,
                "drop,cell,ue,measured_subframe,arrival_subframe,first_use_subframe,fate,overtaken,codebook,bits,bits_flipped,"
                        + "rank_sent,w1_sent,pmi_sent,cqi_sent,rank_decoded,w1_decoded,pmi_decoded,cqi_decoded");
        subframes = files.open(
                ResultFolder.SUBFRAMES,
                "drop,subframe,cell,ue,rank,samples,mcs,bits,retransmission,decoded,delivered_bits,lte_mcs,nr_mcs");
    }

    void report(int drop, int cell, ReportRecord entry) throws IOException {
        Optional<ReportRecord.Arrived> arrived = entry.arrived();
        OptionalInt firstUse = arrived.map(ReportRecord.Arrived::firstUse).orElse(OptionalInt.empty());
        Content sent = content(entry.sent());
        Content decoded = arrived.map(a -> content(a.reception())).orElse(Content.NONE);
        reports.row(
                drop,
                cell,
                entry.ue(),
                entry.measuredSubframe(),
                arrived.isPresent() ? arrived.get().subframe() : "",
                firstUse.isPresent() ? firstUse.getAsInt() : "",
                entry.fate().label(),
                entry.overtaken() ? 1 : 0,
                entry.sent().scheme().orElseThrow().codebookName(),
                entry.bits().length(),
                arrived.isPresent() ? entry.flippedBits() : "",
                sent.rank,
                sent.w1,
                sent.pmi,
                sent.cqi,
                decoded.rank,
                decoded.w1,
                decoded.pmi,
                decoded.cqi);
    }

    void block(int drop, int subframe, Allocation allocation, TransportBlock block, boolean decoded)
            throws IOException {
        subframes.row(
                drop,
                subframe,
                allocation.getCell(),
                allocation.getUe(),
                allocation.getRank(),
                Payloads.sampleCount(allocation),
                block.getMcs(),
                block.getBits(),
                block.getRetransmission(),
                decoded ? 1 : 0,
                decoded ? block.getBits() - block.getPaddingBits() : 0,
                block.hasLteMcs() ? block.getLteMcs() : "",
                block.hasNrMcs() ? block.getNrMcs() : "");
    }

    private static Content content(ReportReceiver.Reception reception) {
        FieldLayout layout = reception.report().runs();
        return new Content(
                reception.csi().map(csi -> Integer.toString(csi.rank())).orElse(""),
                layout.values(W1::contains),
                layout.values(kind -> kind.describesPrecoder() && !W1.contains(kind)),
                layout.values(FieldKind.CQI::equals));
    }
}
