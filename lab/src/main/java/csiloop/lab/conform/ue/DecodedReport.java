package csiloop.lab.conform.ue;

import csiloop.lab.conform.rig.CaseFailure;
import csiloop.link.Observation;
import csiloop.radio.Band;
import csiloop.radio.Grid;
import csiloop.radio.LteBandwidth;
import csiloop.report.Csi;
import csiloop.report.ReportingUe;
import csiloop.report.UnpackedReport;
import csiloop.report.lte.BandwidthParts;
import csiloop.report.lte.PeriodicTiming;
import csiloop.report.scheme.Scheme;
import csiloop.v1.FeedbackScheme;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * A well-formed report, and what the UE had been shown.
 *
 * @param told the scheme as the UE was told it
 * @param csi what a BS knows after it
 */
public record DecodedReport(
        ReportingUe ue,
        Observation observation,
        Scheme scheme,
        FeedbackScheme told,
        UnpackedReport report,
        Optional<Csi> csi) {
    public int subframe() {
        return observation.subframe();
    }

    /** The values of all fields with this name, in the order sent. */
    public int[] values(String name) {
        return report.fields().all(name);
    }

    public boolean has(String name) {
        return values(name).length > 0;
    }

    /**
     * The field of this name for a subband, or for any other occurrence. Part 2 of NR's report has the even subbands before the
     * odd ones, and may omit either.
     */
    Optional<UnpackedReport.Field> field(String name, int occurrence) {
        boolean inOrder = has(name);
        return fields(inOrder ? name : name + (occurrence % 2 == 0 ? "_even" : "_odd")).stream()
                .skip(inOrder ? occurrence : occurrence / 2)
                .findFirst();
    }

    /** The subband that a periodic report with a label names. */
    public Band labelledSubband() {
        return bandwidthPart().get(values("label")[0]);
    }

    /** The subbands that such a report chooses among. */
    List<Band> bandwidthPart() {
        BandwidthParts parts = BandwidthParts.ofPrbs(LteBandwidth.prbs(grid()));
        int period = told.getPeriodSubframes();
        int cycles = Integer.parseInt(told.getModeParametersOrDefault("subband_cycles", "1"));
        int part = new PeriodicTiming(period, ue.firstSubframe() % period, parts.count(), cycles, Optional.empty())
                .part(subframe());
        int first = IntStream.range(0, part).map(parts::size).sum();
        return grid().subbands().subList(first, first + parts.size(part));
    }

    double noise() {
        return observation.noise();
    }

    Grid grid() {
        return scheme.context().grid();
    }

    Band whole() {
        return new Band(0, grid().samples());
    }

    /** The channel matrix of each sample. */
    List<ZMatrixRMaj> channels(Band band) {
        return IntStream.range(band.first(), band.end())
                .mapToObj(sample -> observation.h().stacked(new Band(sample, sample + 1)))
                .toList();
    }

    /** All fields with this name, in the order sent. */
    List<UnpackedReport.Field> fields(String name) {
        return report.layout().stream()
                .filter(field -> field.name().equals(name))
                .toList();
    }

    /** For example "subframe 12, field cqi[2] (bits 20-23)". */
    String place(String name, int occurrence) {
        UnpackedReport.Field field = field(name, occurrence).orElse(null);
        if (field == null) {
            return CaseFailure.place(subframe(), name);
        }
        String bits = field.bits() == 1
                ? "bit " + field.firstBit()
                : "bits " + field.firstBit() + "-" + (field.firstBit() + field.bits() - 1);
        return CaseFailure.place(
                subframe(), name + (fields(name).size() != 1 ? "[" + occurrence + "]" : "") + " (" + bits + ")");
    }

    /** The field must hold one of these values. */
    void requireAmong(String name, int occurrence, IntStream allowed) {
        List<Integer> values = allowed.distinct().sorted().boxed().toList();
        int seen = field(name, occurrence).orElseThrow().value();
        if (!values.contains(seen)) {
            throw CaseFailure.of(
                    place(name, occurrence),
                    values.stream().map(String::valueOf).collect(Collectors.joining(" or ")),
                    seen);
        }
    }
}
