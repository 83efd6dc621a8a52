package csiloop.record;

import csiloop.link.Payloads;
import csiloop.report.FieldKind;
import csiloop.report.Inbound;
import csiloop.report.UnpackedReport;
import csiloop.v1.Allocation;
import csiloop.v1.TransportBlock;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** Writes {@code reports.csv} and {@code subframes.csv}.  */
final class Tables {
    static final String REPORTS = "reports.csv";
    static final String SUBFRAMES = "subframes.csv";

    private final CsvFile reports;
    private final CsvFile subframes;

    Tables(CsvFiles files) throws IOException {
        reports = files.open(
                REPORTS,
                "drop,cell,ue,measured_subframe,arrival_subframe,first_use_subframe,fate,overtaken,codebook,bits,bits_flipped,"
                        + "rank_sent,w1_sent,pmi_sent,cqi_sent,rank_decoded,w1_decoded,pmi_decoded,cqi_decoded");
        subframes = files.open(
                SUBFRAMES, "drop,subframe,cell,ue,rank,samples,mcs,bits,retransmission,decoded,delivered_bits,lte_mcs");
    }

    void report(int drop, int cell, ReportStory story) throws IOException {
        Optional<ReportStory.Arrived> arrived = story.arrived();
        OptionalInt firstUse = arrived.map(ReportStory.Arrived::firstUse).orElse(OptionalInt.empty());
        reports.row(
                drop,
                cell,
                story.ue(),
                story.measuredSubframe(),
                arrived.isPresent() ? arrived.get().subframe() : "",
                firstUse.isPresent() ? firstUse.getAsInt() : "",
                story.fate().label(),
                arrived.isPresent() && arrived.get().reception().overtaken() ? 1 : 0,
                story.sent().scheme().codebookName(),
                story.bits().length(),
                arrived.isPresent() ? arrived.get().bits().distance(story.bits()) : "",
                content(story.sent()),
                arrived.map(a -> content(a.reception())).orElse(",,,"));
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
                decoded ? block.getBits() : 0,
                block.hasLteMcs() ? block.getLteMcs() : "");
    }

    /** The four cells rank, W1, PMI and CQI. */
    private static String content(Inbound.Reception reception) {
        List<UnpackedReport.Field> layout = reception.report().layout();
        return reception.csi().map(csi -> Integer.toString(csi.rank())).orElse("")
                + ','
                + values(layout, FieldKind.W1, FieldKind.W1)
                + ','
                + values(layout, FieldKind.W2, FieldKind.PMI)
                + ','
                + values(layout, FieldKind.CQI, FieldKind.CQI);
    }

    private static StringBuilder values(List<UnpackedReport.Field> layout, FieldKind kind, FieldKind orKind) {
        StringBuilder text = new StringBuilder();
        for (UnpackedReport.Field field : layout) {
            if (field.kind() == kind || field.kind() == orKind) {
                text.append(text.isEmpty() ? "" : " ").append(field.value());
            }
        }
        return text;
    }
}
