package csiloop.link;

import csiloop.radio.NrGrid;
import csiloop.settings.Numerology;
import csiloop.settings.Table;
import csiloop.settings.TddPattern;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * One of NR's MCS tables, with the CQI table of the same number (TS 38.214, 5.1.3.1 and 5.2.2.1), and the PDSCH that they fill.
 *
 * @param cqis levels 1 to 15
 * @param mcsOfCqi for each of those levels, the index that TS 38.101-4 A.4 sends for it
 */
public record NrTables(int number, List<Mcs> mcs, List<Mcs> cqis, List<Integer> mcsOfCqi) {
    public static final int COUNT = 3;

    private static final int CONTROL_SYMBOLS = 2;

    /** The PDSCH of a whole downlink slot, and of the CSI reference resource (5.2.2.5). */
    public static final int FULL_SYMBOLS = TddPattern.SYMBOLS - CONTROL_SYMBOLS;

    /** One symbol of DM-RS and one of data. */
    static final int MIN_SYMBOLS = 2;

    /** A PDSCH has a second symbol of DM-RS if it reaches the slot's eighth symbol (TS 38.211, table 7.4.1.1.2-3). */
    private static final int MIN_SYMBOLS_FOR_SECOND_DMRS = 8 - CONTROL_SYMBOLS;

    private static final List<NrTables> ALL =
            IntStream.rangeClosed(1, COUNT).mapToObj(NrTables::load).toList();

    private static NrTables load(int number) {
        List<Table.Row> cqis = Table.load("nr-cqi").where("table", Integer.toString(number));
        return new NrTables(
                number,
                Table.load("nr-mcs").where("table", Integer.toString(number)).stream()
                        .map(Mcs::of)
                        .toList(),
                cqis.stream().map(Mcs::of).toList(),
                cqis.stream().map(row -> row.integer("mcs")).toList());
    }

    public static NrTables of(int number) {
        if (number < 1 || number > COUNT) {
            throw new IllegalArgumentException("NR's MCS tables are 1 to " + COUNT + ", not " + number);
        }
        return ALL.get(number - 1);
    }

    /** The symbols that a slot has for the PDSCH, DM-RS included; 0 if it can carry no block. */
    public static int pdschSymbols(Numerology numerology, int slot) {
        int symbols = numerology.downlinkSymbols(slot) - CONTROL_SYMBOLS;
        return symbols < MIN_SYMBOLS ? 0 : symbols;
    }

    /** The share of blocks that may fail at a reported CQI. */
    public double targetBler() {
        return number == 3 ? 1e-5 : 0.1;
    }

    /** The thresholds are those of the reference resource on a carrier of so many PRBs, with one layer. */
    public CqiTable cqiTable(int prbs) {
        return new CqiTable(cqis.stream().map(cqi -> reference(cqi, prbs)).toList(), Optional.of(this));
    }

    /** A block of this table. It has no curve if it holds more bits than its symbols do. */
    public BlockFormat format(int index, int prbs, int symbols, int layers) {
        NrBlockSize size = size(mcs.get(index), prbs, symbols, layers);
        return new BlockFormat(
                OptionalInt.of(index),
                size.bits(),
                Optional.of(codeBlock(mcs.get(index), prbs, symbols, layers))
                        .filter(block -> block.rate() < 1)
                        .map(block -> LdpcModel.STANDARD.curve(block, size.codeBlocks())));
    }

    /** The curve of the reference resource, moved so that its threshold is where {@link #targetBler} of the blocks fail. */
    ErrorCurve reference(Mcs format, int prbs) {
        ErrorCurve curve = LdpcModel.STANDARD.curve(
                codeBlock(format, prbs, FULL_SYMBOLS, 1),
                size(format, prbs, FULL_SYMBOLS, 1).codeBlocks());
        double marginDb = StrictMath.log((1 / targetBler() - 1) / 9) / curve.slopePerDb();
        return new ErrorCurve(curve.thresholdDb() + marginDb, curve.slopePerDb(), curve.mapping());
    }

    static LdpcModel.CodeBlock codeBlock(Mcs format, int prbs, int symbols, int layers) {
        NrBlockSize size = size(format, prbs, symbols, layers);
        double elements = (double) (NrGrid.SUBCARRIERS_PER_PRB * symbols - dmrsPerPrb(symbols)) * prbs * layers;
        return new LdpcModel.CodeBlock(
                format.modulation(),
                size.codeBlockBits(),
                elements * format.modulation().bits() / size.codeBlocks());
    }

    static NrBlockSize size(Mcs format, int prbs, int symbols, int layers) {
        return NrBlockSize.of(format, prbs, symbols, dmrsPerPrb(symbols), layers);
    }

    private static int dmrsPerPrb(int symbols) {
        return NrGrid.SUBCARRIERS_PER_PRB * (symbols >= MIN_SYMBOLS_FOR_SECOND_DMRS ? 2 : 1);
    }
}
