package csiloop.bs.record;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.air.PrecoderFit;
import csiloop.math.Kernels;
import csiloop.math.Logs;
import csiloop.node.Json;
import csiloop.report.Csi;
import csiloop.v1.ChannelSamples;
import csiloop.v1.MeasurementTruth;
import java.util.List;
import java.util.Optional;

/** How well precoders and predictions suit the true channel. */
final class FitTally {
    /** An exact prediction counts as this, which is near the rounding of float32. */
    private static final double LEAST_NMSE_DB = -140;

    private final Mean sgcsSent = new Mean();
    private final Mean sgcsDecoded = new Mean();
    private final Mean sgcsUsed = new Mean();
    private final Mean capacitySent = new Mean();
    private final Mean capacityDecoded = new Mean();
    private final Mean predictionError = new Mean();
    private final Mean powerAtHorizon = new Mean();
    private final List<Mean> means =
            List.of(sgcsSent, sgcsDecoded, sgcsUsed, capacitySent, capacityDecoded, predictionError, powerAtHorizon);
    private final LayerSgcs layersSent = new LayerSgcs();
    private final LayerSgcs layersHeld = new LayerSgcs();

    private final Kernels kernels;

    FitTally(Kernels kernels) {
        this.kernels = kernels;
    }

    void report(ReportRecord entry, MeasurementTruth truth, int ueAntennas) {
        if (truth.hasAtHorizon()
                && truth.getSelectedOn().getHCount() == truth.getAtHorizon().getHCount()) {
            scorePrediction(truth.getSelectedOn(), truth.getAtHorizon());
        }
        if (truth.getProbesCount() == 0) {
            return;
        }
        int interval = entry.sent()
                .scheme()
                .orElseThrow()
                .prediction()
                .interval(entry.measuredSubframe(), truth.getProbes(0).getSubframe());
        Optional<Csi> sent = entry.sent().csi().map(csi -> csi.interval(interval));
        Optional<PrecoderFit> sentFit =
                sent.map(csi -> PrecoderFit.of(csi, truth.getProbesList(), ueAntennas, kernels));
        sentFit.ifPresent(fit -> {
            sgcsSent.add(fit.sgcs());
            fit.layerSgcs().forEach(layersSent::add);
            capacitySent.add(fit.capacityBits());
        });
        entry.arrived()
                .flatMap(arrived -> arrived.reception().csi())
                .map(csi -> csi.interval(interval))
                .ifPresent(csi -> {
                    // Most reports arrive whole, and then name the very same matrices.
                    boolean same = sent.isPresent() && sent.get().precoders().equals(csi.precoders());
                    PrecoderFit fit = same
                            ? sentFit.orElseThrow()
                            : PrecoderFit.of(csi, truth.getProbesList(), ueAntennas, kernels);
                    sgcsDecoded.add(fit.sgcs());
                    capacityDecoded.add(fit.capacityBits());
                });
    }

    private void scorePrediction(ChannelSamples predicted, ChannelSamples exact) {
        double error = 0;
        double power = 0;
        for (int i = 0; i < exact.getHCount(); i++) {
            double difference = (double) predicted.getH(i) - exact.getH(i);
            error += difference * difference;
            power += (double) exact.getH(i) * exact.getH(i);
        }
        predictionError.add(error);
        powerAtHorizon.add(power);
    }

    void held(Csi csi, ChannelSamples moment, int ueAntennas) {
        PrecoderFit.of(csi, List.of(moment), ueAntennas, kernels).layerSgcs().forEach(layersHeld::add);
    }

    void used(double sgcs) {
        sgcsUsed.add(sgcs);
    }

    ObjectNode state() {
        ObjectNode state = JsonNodeFactory.instance.objectNode();
        ArrayNode sums = state.putArray("means");
        means.forEach(mean -> sums.add(mean.state()));
        layersSent.writeState(state.putArray("sent"));
        layersHeld.writeState(state.putArray("held"));
        return state;
    }

    void absorb(JsonNode state) {
        for (int i = 0; i < means.size(); i++) {
            means.get(i).absorb(state.path("means").path(i));
        }
        layersSent.absorb(state.path("sent"));
        layersHeld.absorb(state.path("held"));
    }

    void write(ObjectNode json) {
        json.putObject("sgcs")
                .put("sent", Json.number(sgcsSent.mean()))
                .put("decoded", Json.number(sgcsDecoded.mean()))
                .put("used", Json.number(sgcsUsed.mean()));
        ArrayNode layers = json.putArray("layer_sgcs");
        for (int layer = 0; layer < Math.max(layersSent.size(), layersHeld.size()); layer++) {
            ObjectNode entry = layers.addObject();
            layersSent.write(layer, entry.putObject("sent"));
            layersHeld.write(layer, entry.putObject("held"));
        }
        json.putObject("capacity_bits")
                .put("sent", Json.number(capacitySent.mean()))
                .put("decoded", Json.number(capacityDecoded.mean()));
        json.put(
                "prediction_nmse_db",
                Json.number(Math.max(LEAST_NMSE_DB, Logs.toDb(predictionError.sum() / powerAtHorizon.sum()))));
    }
}
