package csiloop.codebook;

import csiloop.settings.Section;
import java.util.List;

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
        NrPanel panel =
                NrPanel.read(settings, ports, antennas.rows() % resources == 0 ? antennas.rows() / resources : 1);
        boolean beamGroups = settings.integer("codebook_mode", 1, 1, 2) == 2;
        return new NrType1(
                new TableCodebook(
                        ports,
                        ports >= 8 ? 8 : 4,
                        rank -> new NrPrecoders(panel, rank, beamGroups).fields(),
                        (rank, index) -> new NrPrecoders(panel, rank, beamGroups).precoder(index)),
                resources);
    }
}
