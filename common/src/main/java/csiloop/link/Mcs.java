package csiloop.link;

import csiloop.coding.Qam;
import csiloop.settings.Table;

/** A modulation and a code rate, as a row of a CQI table or an MCS table has them. */
public record Mcs(Qam modulation, double rateTimes1024) {
    static Mcs of(Table.Row row) {
        return new Mcs(Qam.withBits(row.integer("bits_per_symbol")), row.number("code_rate_x1024"));
    }

    public double rate() {
        return rateTimes1024 / 1024;
    }

    /** Information bits per resource element and layer. */
    public double efficiency() {
        return modulation.bits() * rate();
    }
}
