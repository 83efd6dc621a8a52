package csiloop.uplink;

import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.Report;
import csiloop.report.ReportFormat;
import csiloop.report.UnpackedReport;

/** A codeword report: an index for each subband, from the lowest up. */
public record CodewordFormat(int subbands, int codewords) implements ReportFormat {
    private static final String FIELD = "codeword";

    @Override
    public void describe(Cursor cursor) {
        for (int subband = 0; subband < subbands; subband++) {
            cursor.field(FIELD, FieldKind.CODEWORD, codewords);
        }
    }

    public Report report(int[] indices) {
        Fields fields = new Fields();
        fields.addAll(FIELD, indices);
        return new Report(this, fields);
    }

    /** Empty for a report that failed its CRC. */
    public static int[] indices(UnpackedReport report) {
        return report.fields().all(FIELD);
    }
}
