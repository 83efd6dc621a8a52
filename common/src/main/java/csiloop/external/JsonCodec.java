package csiloop.external;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.coding.Bits;
import csiloop.link.CqiTable;
import csiloop.link.MutualInformation;
import csiloop.link.Observation;
import csiloop.math.FloatMatrix;
import csiloop.math.Matrices;
import csiloop.radio.Grid;
import csiloop.report.Csi;
import csiloop.report.basic.ExternalMode;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/** The requests of mode external. Every answer is checked before it is used. */
final class JsonCodec implements ExternalMode.Codec {
    private final Requests requests;
    private final ExternalMode.Setup setup;
    private int streams;

    JsonCodec(Requests requests, ExternalMode.Setup setup) {
        this.requests = requests;
        this.setup = setup;
    }

    /** Adds what the greeting says of this mode. */
    void describe(ObjectNode hello) {
        hello.put("ri_bits", setup.riBits()).put("pmi_bits", setup.pmiBits()).put("cqi_bits", setup.cqiBits());
        setup.ranks().forEach(hello.putArray("ranks")::add);
        CqiTable table = setup.cqiTable();
        table.thresholdsDb().forEach(hello.putArray("cqi_thresholds_db")::add);
        ArrayNode efficiencies = hello.putArray("cqi_efficiencies");
        ArrayNode curves = hello.putArray("cqi_curves");
        for (int level = 1; level <= CqiTable.LEVELS; level++) {
            efficiencies.add(table.efficiency(level));
            if (table.curve(level).mapping() instanceof MutualInformation information) {
                ObjectNode curve = curves.addObject();
                information.sinrs().forEach(curve.putArray("sinr")::add);
                information.bits().forEach(curve.putArray("bits")::add);
            }
        }
    }

    @Override
    public int newStream() {
        return streams++;
    }

    @Override
    public Bits encode(int stream, int ue, Observation observation) {
        ObjectNode request = requests.request("encode")
                .put("stream", stream)
                .put("ue", ue)
                .put("subframe", observation.subframe())
                .put("noise", observation.noise());
        ArrayNode samples = request.putArray("h");
        for (int sample = 0; sample < observation.h().samples(); sample++) {
            FloatMatrix h = observation.h().at(sample);
            ArrayNode rows = samples.addArray();
            for (int rx = 0; rx < h.rows(); rx++) {
                ArrayNode row = rows.addArray();
                for (int tx = 0; tx < h.columns(); tx++) {
                    row.addArray().add(h.re()[h.index(rx, tx)]).add(h.im()[h.index(rx, tx)]);
                }
            }
        }
        JsonNode bits = requests.ask(request).path("bits");
        if (!bits.isTextual()
                || bits.asText().length() != setup.bits()
                || !bits.asText().matches("[01]*")) {
            throw requests.badAnswer("bits", bits, "a string of " + setup.bits() + " zeros and ones");
        }
        return Bits.parse(bits.asText());
    }

    @Override
    public Csi decode(int stream, int ue, int subframe, Bits bits) {
        JsonNode answer = requests.ask(requests.request("decode")
                .put("stream", stream)
                .put("ue", ue)
                .put("subframe", subframe)
                .put("bits", bits.toString()));
        JsonNode rank = answer.path("rank");
        if (!rank.isInt() || !setup.ranks().contains(rank.asInt())) {
            throw requests.badAnswer("rank", rank, "one of " + setup.ranks());
        }
        return new Csi(
                rank.asInt(), precoders(answer.path("precoders"), rank.asInt()), cqi(answer.path("cqi")), subframe);
    }

    private List<ZMatrixRMaj> precoders(JsonNode given, int rank) {
        Grid grid = setup.grid();
        if (!hasLength(given, grid.subbands().size()) && !hasLength(given, grid.samples())) {
            throw requests.badAnswer(
                    "precoders",
                    given,
                    "one for each of " + grid.subbands().size() + " subbands, or of " + grid.samples() + " samples");
        }
        List<ZMatrixRMaj> precoders = new ArrayList<>();
        given.forEach(each -> precoders.add(precoder(each, rank)));
        return precoders.size() == grid.samples() ? precoders : Csi.perSample(grid.subbands(), precoders);
    }

    private ZMatrixRMaj precoder(JsonNode given, int rank) {
        ZMatrixRMaj w = new ZMatrixRMaj(setup.ports(), rank);
        for (int port = 0; port < w.numRows; port++) {
            for (int layer = 0; layer < rank; layer++) {
                JsonNode pair = given.path(port).path(layer);
                if (!hasLength(given, w.numRows) || !hasLength(given.path(port), rank) || !hasLength(pair, 2)) {
                    throw requests.badAnswer("a precoder", given, "the shape [" + w.numRows + "][" + rank + "][2]");
                }
                w.set(port, layer, finite(pair.path(0)), finite(pair.path(1)));
            }
        }
        double power = Matrices.power(w);
        if (power < Double.MIN_NORMAL || Double.isInfinite(power)) {
            throw requests.badAnswer("a precoder", given, "one with a finite power above 0");
        }
        return Matrices.scaled(w, 1 / Math.sqrt(power));
    }

    private double finite(JsonNode number) {
        if (!number.isNumber() || !Double.isFinite(number.asDouble())) {
            throw requests.badAnswer("a precoder's entry", number, "a finite number");
        }
        return number.asDouble();
    }

    private int[] cqi(JsonNode given) {
        int[] cqi = new int[setup.grid().subbands().size()];
        for (int subband = 0; subband < cqi.length; subband++) {
            cqi[subband] = given.path(subband).isInt() ? given.path(subband).asInt() : -1;
            if (!hasLength(given, cqi.length) || cqi[subband] < 0 || cqi[subband] > CqiTable.LEVELS) {
                throw requests.badAnswer("cqi", given, cqi.length + " whole numbers from 0 to " + CqiTable.LEVELS);
            }
        }
        return cqi;
    }

    private static boolean hasLength(JsonNode list, int length) {
        return list.isArray() && list.size() == length;
    }
}
