package csiloop.lab.conform.statistics;

import csiloop.link.CqiTable;
import csiloop.link.LteMcs;
import csiloop.link.NrTables;
import csiloop.settings.Table;
import java.util.List;
import java.util.stream.IntStream;

/** The format that the tester sends for each CQI from 1 to 15. */
record McsTable(List<TransportFormat> formats) {
    /** By its name in TS 36.101 annex A.4, such as MCS.1. */
    static McsTable named(String name) {
        Table.Row row = Table.load("conformance-mcs").where("scheme", name).get(0);
        return new McsTable(IntStream.rangeClosed(1, CqiTable.LEVELS)
                .map(cqi -> row.integer("cqi" + cqi))
                .mapToObj(mcs -> TransportFormat.of(
                        LteMcs.modulation(mcs),
                        LteMcs.blockBits(mcs, row.integer("prb"), 1),
                        row.integer("available_re")))
                .toList());
    }

    /** That of TS 38.101-4 annex A.4 for a CQI table. */
    static McsTable nr(NrTables tables, int prbs, int layers) {
        return new McsTable(tables.mcsOfCqi().stream()
                .map(mcs -> TransportFormat.nr(tables, mcs, prbs, layers))
                .toList());
    }
}
