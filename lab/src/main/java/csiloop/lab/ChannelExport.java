package csiloop.lab;

import csiloop.air.UeAir;
import csiloop.air.UeRadio;
import csiloop.channel.Fading;
import csiloop.lab.output.ArrayWriter;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.radio.Band;
import csiloop.radio.Grid;
import csiloop.radio.Response;
import csiloop.report.learned.LearnedCodebook;
import csiloop.report.search.BandEigenvectors;
import csiloop.scenario.Deployment;
import csiloop.scenario.Scenario;
import csiloop.settings.InputException;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.ejml.data.ZMatrixRMaj;

/** The array of {@code channel export}: the fading of a scenario's UEs, or the eigenvectors that they measure. */
final class ChannelExport {
    private final Scenario scenario;
    private final int stepSubframes;
    private final boolean eigenvectors;
    private final Grid grid;
    private final List<Band> bands;
    private final int ports;

    /** The length of the axis that is the UEs' own: their antennas, or their layers. */
    private final int perUe;

    ChannelExport(Scenario scenario, int stepSubframes, boolean eigenvectors) {
        this.scenario = scenario;
        this.stepSubframes = stepSubframes;
        this.eigenvectors = eigenvectors;
        grid = scenario.deployment().carrier().grid();
        ports = scenario.deployment().bsAntennas().ports();
        // A codec gets one vector for the whole band only if its reports are NR's and wideband.
        Set<Boolean> wideband = scenario.schemes().stream()
                .map(scheme -> scheme.mode()
                        .nrReport()
                        .filter(report -> !report.getSubbandPmi())
                        .isPresent())
                .collect(Collectors.toSet());
        if (eigenvectors && wideband.size() > 1) {
            throw new InputException("the groups of UEs differ in pmi_format; export a scenario for each");
        }
        bands = grid.groups(wideband.contains(true) ? grid.subbands().size() : 1);
        List<Integer> counts = (eigenvectors
                        ? scenario.schemes().stream()
                                .map(scheme -> Collections.max(scheme.context().ranks()))
                        : scenario.deployment().ues().stream().map(UeRadio::antennas))
                .distinct()
                .toList();
        if (counts.size() > 1) {
            throw new InputException("the groups of UEs have " + counts
                    + (eigenvectors ? " layers, but one array has one layer" : " antennas, but one array has one rx")
                    + " axis; export a scenario for each count");
        }
        perUe = counts.get(0);
    }

    String axes() {
        return eigenvectors ? "[ue, time, layer, subband, port]" : "[ue, time, frequency, rx, tx]";
    }

    long[] shape(int seeds) {
        long ues = (long) seeds * scenario.deployment().ues().size();
        long times = (scenario.measuredSubframes() - 1L) / stepSubframes + 1;
        return eigenvectors
                ? new long[] {ues, times, perUe, bands.size(), ports}
                : new long[] {ues, times, grid.samples(), perUe, ports};
    }

    /** The UEs of one seed. */
    void write(Deployment seeded, ArrayWriter.Sink writer) throws IOException {
        for (UeRadio ue : seeded.ues()) {
            if (eigenvectors) {
                writeEigenvectors(seeded.air(ue.id(), 0, Kernels.fastest()), writer);
            } else {
                writeFading(ue.fading(seeded.key(0), Kernels.fastest()), writer);
            }
        }
    }

    private void writeEigenvectors(UeAir air, ArrayWriter.Sink writer) throws IOException {
        BandEigenvectors finder = new BandEigenvectors(Kernels.fastest());
        for (long subframe = 0; subframe < scenario.measuredSubframes(); subframe += stepSubframes) {
            for (ZMatrixRMaj layer :
                    LearnedCodebook.inputs(finder, air.observe((int) subframe).h(), bands, perUe)) {
                for (int i = 0; i < layer.getDataLength(); i += 2) {
                    writer.write((float) layer.data[i], (float) layer.data[i + 1]);
                }
            }
        }
    }

    private void writeFading(Fading fading, ArrayWriter.Sink writer) throws IOException {
        Response h = new Response(grid.samples(), perUe, ports);
        FloatMatrix values = h.values();
        for (long subframe = 0; subframe < scenario.measuredSubframes(); subframe += stepSubframes) {
            fading.evaluate((int) subframe, h);
            for (int sample = 0; sample < values.rows(); sample++) {
                for (int pair = 0; pair < values.columns(); pair++) {
                    writer.write(values.re()[values.index(sample, pair)], values.im()[values.index(sample, pair)]);
                }
            }
        }
    }
}
