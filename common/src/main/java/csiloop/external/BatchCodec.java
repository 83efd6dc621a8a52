package csiloop.external;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.coding.Bits;
import csiloop.math.FloatMatrix;
import csiloop.program.Program;
import csiloop.radio.Response;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.ejml.data.ZMatrixRMaj;

/** The requests that carry an array for many UEs. Every answer is checked before it is used. */
final class BatchCodec implements Program {
    private static final int COMPLEX_BYTES = 2 * Float.BYTES;

    private final Requests requests;

    BatchCodec(Requests requests) {
        this.requests = requests;
    }

    @Override
    public List<Bits> compress(List<ZMatrixRMaj> layers, int layerBits) {
        List<Integer> shape = List.of(layers.size(), layers.get(0).numRows, layers.get(0).numCols);
        byte[] payload = new byte[bytes(shape)];
        ByteBuffer vectors = littleEndian(payload);
        for (ZMatrixRMaj layer : layers) {
            for (int i = 0; i < layer.getDataLength(); i++) {
                vectors.putFloat((float) layer.data[i]);
            }
        }
        byte[] row = new byte[(layerBits + 7) / 8];
        ByteBuffer rows = ask(
                requests.request("compress"),
                shape,
                payload,
                List.of(layers.size(), layerBits),
                layers.size() * row.length);
        List<Bits> bits = new ArrayList<>();
        while (rows.hasRemaining()) {
            rows.get(row);
            bits.add(Bits.fromBytes(row, layerBits));
        }
        return bits;
    }

    @Override
    public List<ZMatrixRMaj> expand(List<Bits> layers, int bands, int ports) {
        int layerBits = layers.get(0).length();
        ByteArrayOutputStream rows = new ByteArrayOutputStream();
        layers.forEach(bits -> rows.writeBytes(bits.toBytes()));
        List<Integer> shape = List.of(layers.size(), bands, ports);
        ByteBuffer vectors = ask(
                requests.request("expand"), List.of(layers.size(), layerBits), rows.toByteArray(), shape, bytes(shape));
        List<ZMatrixRMaj> expanded = new ArrayList<>();
        while (vectors.hasRemaining()) {
            ZMatrixRMaj layer = new ZMatrixRMaj(bands, ports);
            for (int band = 0; band < bands; band++) {
                readUnitVector(vectors, layer.data, layer.getIndex(band, 0), 2 * ports);
            }
            expanded.add(layer);
        }
        return expanded;
    }

    @Override
    public List<List<Response>> predict(List<List<Response>> histories, List<Double> periodsAhead) {
        Response first = histories.get(0).get(0);
        IntFunction<List<Integer>> shape =
                times -> List.of(histories.size(), times, first.samples(), first.rx(), first.tx());
        List<Integer> given = shape.apply(histories.get(0).size());
        byte[] payload = new byte[bytes(given)];
        ByteBuffer past = littleEndian(payload);
        histories.forEach(history -> history.forEach(h -> write(h.values(), past)));
        ObjectNode request = requests.request("predict");
        periodsAhead.forEach(request.putArray("periods_ahead")::add);
        List<Integer> wanted = shape.apply(periodsAhead.size());
        ByteBuffer future = ask(request, given, payload, wanted, bytes(wanted));
        return histories.stream()
                .map(history ->
                        periodsAhead.stream().map(time -> read(future, first)).toList())
                .toList();
    }

    private ByteBuffer ask(
            ObjectNode request, List<Integer> shape, byte[] payload, List<Integer> wanted, int wantedBytes) {
        shape.forEach(request.putArray("shape")::add);
        wanted.forEach(request.putArray("answer_shape")::add);
        JsonNode answered =
                requests.ask(request.put("bytes", payload.length), payload).path("shape");
        if (!answered.equals(request.path("answer_shape"))) {
            throw requests.badAnswer("shape", answered, request.path("answer_shape") + " for " + request.path("type"));
        }
        return littleEndian(requests.payload(wantedBytes));
    }

    private void readUnitVector(ByteBuffer from, double[] to, int first, int count) {
        double power = 0;
        for (int i = first; i < first + count; i++) {
            to[i] = from.getFloat();
            power += to[i] * to[i];
        }
        if (power == 0 || !Double.isFinite(power)) {
            throw requests.failure(
                    "expanded some bits to a vector that is zero or not finite; any bits can arrive, and each must give a direction");
        }
        double scale = 1 / Math.sqrt(power);
        for (int i = first; i < first + count; i++) {
            to[i] *= scale;
        }
    }

    private static void write(FloatMatrix values, ByteBuffer to) {
        for (int row = 0; row < values.rows(); row++) {
            for (int at = values.index(row, 0), end = at + values.columns(); at < end; at++) {
                to.putFloat(values.re()[at]).putFloat(values.im()[at]);
            }
        }
    }

    private static Response read(ByteBuffer from, Response like) {
        Response h = new Response(like.samples(), like.rx(), like.tx());
        for (int sample = 0; sample < h.samples(); sample++) {
            for (int pair = 0; pair < h.rx() * h.tx(); pair++) {
                h.values().set(sample, pair, from.getFloat(), from.getFloat());
            }
        }
        return h;
    }

    private static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static int bytes(List<Integer> complexShape) {
        return complexShape.stream().reduce(COMPLEX_BYTES, Math::multiplyExact);
    }
}
