package csiloop.lab.conform.statistics;

import csiloop.coding.CodeBlocks;
import csiloop.coding.Qam;
import csiloop.link.BlockFormat;
import csiloop.link.CqiTable;
import csiloop.link.ErrorCurve;
import csiloop.link.ErrorModel;
import csiloop.link.NrTables;

/** A block size without its CRC, and how blocks of that size fail. */
record TransportFormat(int bits, ErrorCurve curve) {

    static TransportFormat of(Qam modulation, int bits, int elements) {
        return new TransportFormat(
                bits,
                new ErrorModel(CqiTable.STANDARD).curve(modulation, (double) (bits + CodeBlocks.CRC_BITS) / elements));
    }

    /** A row of one of NR's MCS tables, in a whole downlink slot. */
    static TransportFormat nr(NrTables tables, int mcs, int prbs, int layers) {
        BlockFormat format = tables.format(mcs, prbs, NrTables.FULL_SYMBOLS, layers);
        return new TransportFormat(format.bits(), format.curve().orElseThrow());
    }
}
