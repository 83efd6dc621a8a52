package csiloop.codebook;

import csiloop.settings.Section;
import java.util.List;
import java.util.stream.Collectors;

/** Reads {@code nr-type1}. */
public final class NrType1Kind extends FixedPortsKind {
    public static final String RESOURCES = "csi_rs_resources";

    private static final int MAX_RESOURCES = 8;

    public NrType1Kind() {
        super(
                List.of("nr-type1"),
                List.of(2, 4, 8, 12, 16, 24, 32),
                "NR Type I single panel, W1 W2 for a cross-polarised array (TS 38.214, 5.2.2.2.1)");
    }

    @Override
    public PrecoderSet read(String name, Section settings, Antennas antennas) {
        // Read only if given, since a UE host refuses a parameter that it does not know.
        int resources = settings.has(RESOURCES) ? settings.integer(RESOURCES, 1, 1, MAX_RESOURCES) : 1;
        int ports = antennas.ports() / resources;
        if (ports * resources != antennas.ports() || !ports(name).contains(ports)) {
            throw settings.refuse(
                    RESOURCES,
                    "must divide the " + antennas.ports() + " antennas into " + Codebooks.describePorts(ports(name))
                            + " ports");
        }
        if (ports == 2) {
            // Table 5.2.2.2.1-1 has neither a panel nor a mode.
            return new NrType1(
                    new TableCodebook(
                            2, 2, rank -> List.of(new IndexField("i2", 4 / rank, false)), LteRelease8Kind::twoPorts),
                    resources);
        }
        NrPanel panel = readPanel(settings, ports, antennas.rows() % resources == 0 ? antennas.rows() / resources : 1);
        boolean beamGroups = settings.integer("codebook_mode", 1, 1, 2) == 2;
        return new NrType1(
                new TableCodebook(
                        ports,
                        ports >= 8 ? 8 : 4,
                        rank -> new NrPrecoders(panel, rank, beamGroups).fields(),
                        (rank, index) -> new NrPrecoders(panel, rank, beamGroups).precoder(index)),
                resources);
    }

    /** Either of n1 and n2 settles the other. With neither, the panel has the rows of the BS array. */
    private static NrPanel readPanel(Section settings, int ports, int rows) {
        int pairs = ports / 2;
        int columns = Math.max(1, pairs / rows);
        int n2 = settings.integer("n2", pairs / settings.integer("n1", columns, 1, pairs), 1, pairs);
        // Read again, since its default depends on n2.
        NrPanel panel = new NrPanel(settings.integer("n1", pairs / n2, 1, pairs), n2);
        if (panel.ports() != ports || !NrPanel.ALL.contains(panel)) {
            String fitting = NrPanel.ALL.stream()
                    .filter(other -> other.ports() == ports)
                    .map(other -> "(" + other.n1() + ", " + other.n2() + ")")
                    .collect(Collectors.joining(", "));
            String hint = rows > 1 ? "; n2 is bs.rows unless you give it" : "";
            throw settings.refuse(
                    settings.has("n1") ? "n1" : "n2",
                    "with " + ports + " ports, (n1, n2) must be one of " + fitting + hint);
        }
        return panel;
    }
}
