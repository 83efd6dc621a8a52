package csiloop.lab.fuzz;

import csiloop.codebook.CodebookKind;
import csiloop.coding.Bits;
import csiloop.math.RandomKey;
import csiloop.report.ModeKind;
import csiloop.report.PackedReport;
import csiloop.report.ReportCoding;
import csiloop.report.ReportingUe;
import csiloop.report.scheme.ReportReceiver;
import csiloop.report.scheme.Scheme;
import csiloop.report.scheme.SchemeHistory;
import csiloop.scenario.Scenario;
import csiloop.settings.InputException;
import csiloop.settings.Kinds;
import csiloop.settings.Section;
import csiloop.settings.Settings;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * One UE's reports into a BS's reader. Two bytes choose the scheme, and one the coding. Each report then has a byte each
 * for its turn, its bits and its floats, which follow.
 */
final class ReportTarget implements Target {
    private static final double[] CODE_RATES = {0, 0.5, 0.25};
    private static final List<String> VARIATIONS = List.of(
            "feedback.max_rank=4",
            "feedback.ri_period=20",
            "feedback.w1_period=15",
            "feedback.submode=2",
            "feedback.labelling=random",
            "feedback.restriction=[{rank: 1, pmi: 1}]",
            "scheduler.mode=mu");

    private final List<Scheme> schemes = new ArrayList<>();

    /** Every mode with each kind of codebook that it takes. External and learned need a program, and none has no reports. */
    ReportTarget() {
        Set<String> modes = new TreeSet<>(Kinds.of(ModeKind.class).names());
        modes.removeAll(List.of("external", "none"));
        for (String mode : modes) {
            int before = schemes.size();
            List<String> untried = new ArrayList<>(VARIATIONS);
            for (CodebookKind kind : Kinds.of(CodebookKind.class).all()) {
                for (String codebook : kind.names().stream()
                        .filter(name -> !name.equals("learned"))
                        .limit(2)
                        .toList()) {
                    List<Integer> ports = kind.ports(codebook);
                    Settings settings = Settings.ofText(
                            "{bs: {antennas: %d}, ue: {antennas: 4, per_cell: 1}, channel: {model: rayleigh}, feedback: {mode: %s, codebook: %s}}"
                                    .formatted(ports.contains(4) ? 4 : ports.get(0), mode, codebook),
                            "fuzz");
                    if (mode.equals("nr")) {
                        settings = settings.with("carrier.standard=nr");
                    }
                    if (add(settings)) {
                        for (String variation : List.copyOf(untried)) {
                            if (add(settings.with(variation))) {
                                untried.remove(variation);
                            }
                        }
                    }
                }
            }
            if (schemes.size() == before) {
                throw new AssertionError("no scheme has mode " + mode);
            }
        }
    }

    private boolean add(Settings settings) {
        try {
            Section root = settings.read();
            List<Scheme> read = Scenario.read(root).schemes();
            root.finish();
            return schemes.addAll(read);
        } catch (InputException misfit) {
            return false;
        }
    }

    @Override
    public List<byte[]> seeds() {
        Random random = new Random(1);
        List<byte[]> seeds = new ArrayList<>();
        for (int scheme = 0; scheme < schemes.size(); scheme++) {
            for (int coding = 0; coding < 2; coding++) {
                ByteBuffer seed =
                        ByteBuffer.allocate(3 + 6 * 11).putShort((short) scheme).put((byte) coding);
                for (int turn = 0; turn < 6; turn++) {
                    seed.put((byte) turn).put((byte) 64).put((byte) 0).putLong(random.nextLong());
                }
                seeds.add(seed.array());
            }
        }
        return seeds;
    }

    @Override
    public void parse(byte[] input) {
        if (input.length < 3) {
            return;
        }
        ByteBuffer in = ByteBuffer.wrap(input);
        Scheme scheme = schemes.get(Short.toUnsignedInt(in.getShort()) % schemes.size());
        int options = Byte.toUnsignedInt(in.get());
        SchemeHistory history = new SchemeHistory(
                new SchemeHistory.Activation(0, scheme, new ReportingUe(0, 4, 0)),
                options >= 128,
                ReportCoding.ofRate(CODE_RATES[options % CODE_RATES.length]));
        // The BS takes a report only for a subframe in which one is due.
        int[] turns = IntStream.range(0, 10_000)
                .filter(subframe -> history.onRequest(subframe) || history.due(subframe))
                .limit(64)
                .toArray();
        ReportReceiver receiver = new ReportReceiver(history, new RandomKey(0, 0));
        while (in.remaining() >= 3) {
            int subframe = turns[Byte.toUnsignedInt(in.get()) % turns.length];
            int bitCount = Byte.toUnsignedInt(in.get());
            float[] floats = new float[Byte.toUnsignedInt(in.get())];
            byte[] bytes = new byte[(bitCount + 7) / 8];
            in.get(bytes, 0, Math.min(bytes.length, in.remaining()));
            for (int i = 0; i < floats.length && in.remaining() >= Float.BYTES; i++) {
                floats[i] = in.getFloat();
            }
            // ReportReceiver itself throws if what it accepts has a wrong rank, CQI or precoder.
            receiver.receive(subframe, new PackedReport(Bits.fromBytes(bytes, bitCount), floats));
        }
    }
}
