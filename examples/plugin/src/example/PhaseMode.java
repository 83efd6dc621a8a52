package example;

import csiloop.link.Lmmse;
import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.math.Subspaces;
import csiloop.radio.Band;
import csiloop.report.CqiFormat;
import csiloop.report.Csi;
import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.ModeKind;
import csiloop.report.Report;
import csiloop.report.ReportFormat;
import csiloop.report.ReportMode;
import csiloop.report.ReportingUe;
import csiloop.settings.Section;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.ejml.data.ZMatrixRMaj;

/** One equal-gain beam for the whole band: the strongest eigenvector's phases, each rounded to a few bits. */
public final class PhaseMode implements ModeKind {
    @Override
    public List<String> names() {
        return List.of("phases");
    }

    @Override
    public String summary() {
        return "the rounded phases of the wideband eigenvector";
    }

    @Override
    public boolean usesCodebook() {
        return false;
    }

    @Override
    public ReportMode read(String name, Section settings, Context context) {
        if (!context.ranks().equals(List.of(1))) {
            throw settings.refuse("max_rank", "must be 1, since mode phases reports one beam");
        }
        int levels = 1 << settings.integer("phase_bits", 3, 1, 8);
        return new Mode(context, levels, new CqiFormat(context.grid(), context.cqiTable(), 1));
    }

    private record Mode(Context context, int levels, CqiFormat cqi) implements ReportMode, ReportFormat {
        @Override
        public boolean due(ReportingUe ue, int subframe) {
            return subframe >= ue.firstSubframe() && (subframe - ue.firstSubframe()) % context.periodSubframes() == 0;
        }

        @Override
        public Set<FieldKind> fieldKinds() {
            return Set.of(FieldKind.PMI, FieldKind.CQI);
        }

        /** Port 0 is the reference, so its phase is not sent. */
        @Override
        public void describe(Cursor cursor) {
            for (int port = 1; port < context.precoders().ports(); port++) {
                cursor.field("phase", FieldKind.PMI, levels);
            }
            cqi.describe(cursor);
        }

        @Override
        public Reporter reporter(ReportingUe ue, Kernels kernels) {
            Lmmse receiver = new Lmmse();
            return observation -> {
                Fields fields = phases(observation);
                // The CQI is for the beam that the BS will rebuild, not for the exact one.
                cqi.write(cqi.measure(observation, precoders(fields), receiver), fields);
                return new Report(this, fields);
            };
        }

        @Override
        public Reader reader(ReportingUe ue) {
            return new Reader() {
                @Override
                public ReportFormat format(int subframe) {
                    return Mode.this;
                }

                @Override
                public Optional<Csi> accept(int subframe, Fields fields) {
                    return Optional.of(new Csi(1, precoders(fields), cqi.read(fields), subframe));
                }
            };
        }

        private Fields phases(Observation observation) {
            ZMatrixRMaj v = Subspaces.dominant(
                    observation.h().stacked(new Band(0, context.grid().samples())), 1);
            Fields fields = new Fields();
            for (int port = 1; port < v.numRows; port++) {
                double turns = (angle(v, port) - angle(v, 0)) / (2 * Math.PI);
                fields.add("phase", Math.floorMod(Math.round(turns * levels), levels));
            }
            return fields;
        }

        private static double angle(ZMatrixRMaj v, int port) {
            return StrictMath.atan2(v.getImag(port, 0), v.getReal(port, 0));
        }

        private List<ZMatrixRMaj> precoders(Fields fields) {
            int ports = context.precoders().ports();
            double gain = 1 / Math.sqrt(ports);
            ZMatrixRMaj w = new ZMatrixRMaj(ports, 1);
            for (int port = 0; port < ports; port++) {
                double angle = port == 0 ? 0 : 2 * Math.PI * fields.get("phase", port - 1) / levels;
                w.set(port, 0, gain * StrictMath.cos(angle), gain * StrictMath.sin(angle));
            }
            return Collections.nCopies(context.grid().samples(), w);
        }
    }
}
