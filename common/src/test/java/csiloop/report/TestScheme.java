package csiloop.report;

import csiloop.codebook.Codebook;
import csiloop.codebook.CodebookKind;
import csiloop.coding.Bits;
import csiloop.link.CqiTable;
import csiloop.link.Observation;
import csiloop.math.Draws;
import csiloop.math.Kernels;
import csiloop.math.RandomKey;
import csiloop.radio.Grid;
import csiloop.radio.Response;
import csiloop.report.scheme.ReportReceiver;
import csiloop.report.scheme.Scheme;
import csiloop.report.scheme.SchemeHistory;
import csiloop.settings.Numerology;
import csiloop.settings.Section;
import csiloop.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;

/** A scheme with one sample in each subband, or four on an NR carrier, for a UE whose first report is on subframe 0. */
public record TestScheme(Scheme scheme, ReportingUe ue) {
    public static final RandomKey KEY = new RandomKey(7, 0);

    public static TestScheme of(int subbands, int ports, int rx, String... keys) {
        Section section = Settings.empty().with(List.of(keys)).read();
        boolean nr = List.of(keys).contains("mode=nr");
        if (nr) {
            section.timedBy(Numerology.nr(15, Optional.empty()));
        }
        Scheme scheme = Scheme.read(
                section,
                Grid.uniform(9e6, subbands, nr ? 4 : 1),
                CqiTable.STANDARD,
                CodebookKind.Antennas.of(ports),
                rx);
        section.finish();
        return new TestScheme(scheme, new ReportingUe(0, rx, 0));
    }

    /** From text such as {@code 01 0011}, in which spaces set fields apart. */
    public static PackedReport bits(String text) {
        return new PackedReport(Bits.parse(text.replace(" ", "")), new float[0]);
    }

    public ReportReceiver receiver() {
        return new ReportReceiver(
                new SchemeHistory(new SchemeHistory.Activation(0, scheme, ue), false, ReportCoding.NONE), KEY);
    }

    public ReportMode.Reporter reporter() {
        return scheme.mode().reporter(ue, Kernels.fastest());
    }

    public Codebook codebook() {
        return (Codebook) scheme.context().precoders();
    }

    /** An independent Rayleigh channel for each subframe, at an SNR from -10 to 30 dB. */
    public Observation observation(int subframe) {
        Draws draws = KEY.draws("test", 0, subframe);
        List<ZMatrixRMaj> h = Stream.generate(() -> draws.gaussianMatrix(
                        ue.antennas(), scheme.context().precoders().ports()))
                .limit(scheme.context().grid().samples())
                .toList();
        return new Observation(subframe, Response.of(h), (float) StrictMath.pow(10, draws.uniform(-3, 1)));
    }
}
