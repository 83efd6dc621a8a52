package csiloop.report.scheme;

import csiloop.report.FillingCoding;
import csiloop.report.ReportCoding;
import csiloop.report.ReportFormat;
import csiloop.report.ReportMode;
import csiloop.report.ReportingUe;
import csiloop.settings.Section;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * The schemes that one UE may be told to use, and when. Each number is a position in {@code schemes}.
 *
 * @param scripted from a subframe to the scheme that holds from then on
 * @param auto how the BS chooses by itself, if it does
 */
public record SchemePlan(
        int ue,
        int antennas,
        List<Scheme> schemes,
        int initial,
        Map<Integer, Integer> scripted,
        Optional<Auto> auto,
        ReportCoding coding) {
    /** A change of scheme is sent at least this long before it holds. */
    public static final int NOTICE_SUBFRAMES = 8;

    /**
     * A choice between two schemes by the transmit correlation that the UE reports.
     *
     * @param windowSubframes how long the UE averages the correlation
     */
    public record Auto(int correlated, int uncorrelated, double threshold, int windowSubframes) {}

    /** A scheme from its first report at or after a subframe. */
    public SchemeHistory.Activation activation(int scheme, int notBefore) {
        int first = schemes.get(scheme).firstSubframe(ue, notBefore);
        return new SchemeHistory.Activation(scheme, schemes.get(scheme), new ReportingUe(ue, antennas, first));
    }

    /** The UE's history at the start of a drop. */
    public SchemeHistory start() {
        return startWith(initial, 0);
    }

    /** The history of a UE that attaches later. */
    public SchemeHistory startWith(int scheme, int notBefore) {
        return new SchemeHistory(activation(scheme, notBefore), auto.isPresent(), coding);
    }

    /** Every scheme that can come into use. */
    public List<Scheme> possible() {
        return positions().stream().map(schemes::get).toList();
    }

    /** The positions of those schemes. */
    public Set<Integer> positions() {
        Set<Integer> positions = new TreeSet<>(scripted.values());
        positions.add(initial);
        auto.ifPresent(choice -> positions.addAll(List.of(choice.correlated, choice.uncorrelated)));
        return positions;
    }

    /** Refuses {@code link_symbols} that are too few for one of the schemes. */
    public void checkRoom(Section settings) {
        for (int position : positions()) {
            ReportMode mode = schemes.get(position).mode();
            ReportFormat format = mode.firstFormat(activation(position, 0).ue());
            FillingCoding.checkRoom(
                    ReportCoding.forMode(coding, mode),
                    auto.isPresent() ? Correlation.prefixed(format) : format,
                    settings);
        }
    }
}
