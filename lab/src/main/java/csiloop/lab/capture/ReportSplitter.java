package csiloop.lab.capture;

import csiloop.link.CqiTable;
import csiloop.link.Payloads;
import csiloop.math.RandomKey;
import csiloop.radio.Grid;
import csiloop.report.FieldKind;
import csiloop.report.PackedReport;
import csiloop.report.ReportCoding;
import csiloop.report.ReportFormat;
import csiloop.report.UnpackedReport;
import csiloop.report.basic.ExternalMode;
import csiloop.report.scheme.ReportReceiver;
import csiloop.report.scheme.Scheme;
import csiloop.report.scheme.SchemeHistory;
import csiloop.report.scheme.SchemeMessages;
import csiloop.settings.InputException;
import csiloop.ue.host.ConfigurationLimits;
import csiloop.uplink.CodewordFormat;
import csiloop.v1.CodewordTable;
import csiloop.v1.Configuration;
import csiloop.v1.CsiReport;
import csiloop.v1.Downlink;
import csiloop.v1.SchemeChange;
import csiloop.v1.UeConfiguration;
import csiloop.v1.Uplink;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Splits the reports of one session into fields, with the readers that a BS uses. It builds them from the Configuration's
 * schemes and never from its scenario, which could name files.
 */
public final class ReportSplitter {
    /** It draws only the bits that a short report lacks, and fields with those are not shown. */
    private static final RandomKey PADDING = new RandomKey(0, 0);

    private Configuration configuration;
    private final Map<Integer, UeConfiguration> ues = new HashMap<>();
    private final Map<Integer, Scheme> schemes = new HashMap<>();
    private final Map<Integer, ReportReceiver> receivers = new HashMap<>();
    /** Why a UE's reports cannot be followed any further in this drop. */
    private final Map<Integer, String> faults = new HashMap<>();

    private @Nullable Grid grid;
    private @Nullable InputException refusal;
    private int drop;

    public ReportSplitter(Configuration configuration) {
        this.configuration = configuration;
        configuration.getUesList().forEach(ue -> ues.put(ue.getUe(), ue));
    }

    /** Call it for every Downlink, since a live change may add schemes. */
    public void follow(Downlink downlink) {
        if (downlink.getLiveChange().getAddedSchemesCount() > 0) {
            configuration = configuration.toBuilder()
                    .addAllSchemes(downlink.getLiveChange().getAddedSchemesList())
                    .build();
        }
    }

    /** Call it for every Uplink, before its reports. */
    public void follow(Uplink uplink) {
        if (uplink.getDrop() != drop || uplink.getSubframe() == 0) {
            drop = uplink.getDrop();
            receivers.clear();
            faults.clear();
        }
        for (SchemeChange change : uplink.getAcknowledgedChangesList()) {
            try {
                receiver(change.getUe()).history().add(change, this::scheme);
            } catch (RuntimeException e) {
                faults.putIfAbsent(change.getUe(), reason(e));
            }
        }
    }

    /** The fields of a CSI report, in place of {@link #csi}. The Configuration must be one that can be followed. */
    public UnpackedReport read(CsiReport report) {
        return receiver(report.getUe())
                .receive(report.getMeasuredSubframe(), packed(report))
                .report();
    }

    /** The kinds of field that the CSI reports of any scheme can have. */
    public Set<FieldKind> fieldKinds() {
        Set<FieldKind> kinds = EnumSet.noneOf(FieldKind.class);
        for (int position = 0; position < configuration.getSchemesCount(); position++) {
            kinds.addAll(scheme(position).mode().fieldKinds());
        }
        return kinds;
    }

    /** Lines that describe a CSI report. Call it for each of a UE's reports, since later ones build on earlier ones. */
    List<String> csi(CsiReport report) {
        if (!faults.containsKey(report.getUe())) {
            try {
                ReportReceiver receiver = receiver(report.getUe());
                ReportReceiver.Reception reception = receiver.receive(report.getMeasuredSubframe(), packed(report));
                List<String> lines = new ArrayList<>();
                lines.add("codebook " + reception.scheme().orElseThrow().codebookName() + ", mode "
                        + reception.scheme().orElseThrow().modeName()
                        + reception.csi().map(csi -> ", rank " + csi.rank()).orElse(""));
                ReportCoding coding = receiver.history().coding(report.getMeasuredSubframe());
                lines.addAll(fields(report, reception.report(), coding));
                return lines;
            } catch (RuntimeException e) {
                // A configuration from anywhere can fail in any way, and the other messages are still worth showing.
                faults.put(report.getUe(), reason(e));
            }
        }
        return List.of("not split: " + faults.get(report.getUe()));
    }

    List<String> codewords(CsiReport report) {
        try {
            UeConfiguration ue = ue(report.getUe());
            CodewordTable table = configuration.getCodewordTables(ue.getUplink().getTable());
            int codewords = table.getCodewordsCount() / (2 * configuration.getPorts() * table.getStreams());
            ReportCoding coding = ReportCoding.of(ue);
            ReportFormat format = new CodewordFormat(grid().subbands().size(), codewords);
            return fields(report, coding.decode(packed(report), format, PADDING.draws("padding", 0)), coding);
        } catch (RuntimeException e) {
            return List.of("not split: " + reason(e));
        }
    }

    /** A line for each name, with its values in the order sent. */
    private static List<String> fields(CsiReport report, UnpackedReport unpacked, ReportCoding coding) {
        List<String> lines = new ArrayList<>();
        boolean coded = !coding.equals(ReportCoding.NONE);
        int layoutBits = unpacked.bits();
        if (coded) {
            lines.add("coding " + coding.name() + ", " + layoutBits + " bits once decoded");
        } else if (layoutBits != report.getBitCount()) {
            lines.add("wrong length: the layout has " + layoutBits + " bits");
        }
        unpacked.layout().stream()
                .filter(field -> field.bits() > 0 && (coded || field.firstBit() + field.bits() <= report.getBitCount()))
                .collect(Collectors.groupingBy(UnpackedReport.Field::name, LinkedHashMap::new, Collectors.toList()))
                .forEach((name, all) -> lines.add(name + " (" + bits(all) + (bits(all) == 1 ? " bit): " : " bits): ")
                        + all.stream()
                                .map(field -> Integer.toString(field.value()))
                                .collect(Collectors.joining(" "))));
        if (coded || layoutBits <= report.getBitCount()) {
            unpacked.rejection().ifPresent(why -> lines.add("rejected: " + why));
        }
        return lines;
    }

    private static int bits(List<UnpackedReport.Field> fields) {
        return fields.stream().mapToInt(UnpackedReport.Field::bits).sum();
    }

    private static PackedReport packed(CsiReport report) {
        if (!PackedReport.wellFormed(report)) {
            throw new InputException(
                    "a report has " + report.getBits().size() + " bytes for " + report.getBitCount() + " bits");
        }
        return PackedReport.of(report);
    }

    private ReportReceiver receiver(int id) {
        return receivers.computeIfAbsent(
                id, unused -> new ReportReceiver(SchemeHistory.of(ue(id), this::scheme), PADDING));
    }

    private UeConfiguration ue(int id) {
        return Optional.ofNullable(ues.get(id))
                .orElseThrow(() -> new InputException("the capture holds no Configuration for this UE"));
    }

    private Scheme scheme(int position) {
        return schemes.computeIfAbsent(position, this::readScheme);
    }

    private Scheme readScheme(int position) {
        Scheme scheme = SchemeMessages.fromMessage(
                SchemeMessages.withTable(configuration.getSchemesList(), position),
                grid(),
                Payloads.numerology(configuration),
                CqiTable.of(configuration),
                configuration.getPorts());
        if (scheme.mode() instanceof ExternalMode external) {
            external.doWithoutProgram();
        }
        return scheme;
    }

    /** Everything is built on the grid, so this is where the Configuration is checked, once. */
    private Grid grid() {
        if (refusal != null) {
            throw refusal;
        }
        if (grid == null) {
            try {
                ConfigurationLimits.checkForReading(configuration);
            } catch (InputException e) {
                refusal = e;
                throw e;
            }
            grid = Payloads.grid(configuration.getGrid());
        }
        return grid;
    }

    private static String reason(RuntimeException problem) {
        return problem instanceof InputException
                ? String.valueOf(problem.getMessage())
                : "the Configuration does not fit (" + problem + ")";
    }
}
