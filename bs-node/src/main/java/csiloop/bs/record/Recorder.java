package csiloop.bs.record;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.air.Placement;
import csiloop.air.UeRadio;
import csiloop.bs.cell.SentAllocation;
import csiloop.bs.results.CsvFiles;
import csiloop.bs.results.ResultFolder;
import csiloop.bs.traffic.FileRecord;
import csiloop.bs.traffic.Traffic;
import csiloop.link.BlockFormats;
import csiloop.math.Kernels;
import csiloop.math.Logs;
import csiloop.node.Json;
import csiloop.node.Product;
import csiloop.node.RunFacts;
import csiloop.radio.Carrier;
import csiloop.report.Csi;
import csiloop.settings.Names;
import csiloop.settings.Numerology;
import csiloop.v1.Allocation;
import csiloop.v1.ChannelSamples;
import csiloop.v1.Outcome;
import csiloop.v1.PrecoderTruth;
import csiloop.v1.TransportBlock;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Gathers the events of a run that fall in its measured span, and writes the results. One thread at a time uses it. */
public final class Recorder {
    private static final int FORMAT = 1;

    private final ResultFolder folder;
    private final SortedMap<Integer, UeRadio> ues = new TreeMap<>();
    private final int warmupSubframes;
    private final Counts counts;
    private final Numerology numerology;
    private final DownlinkTally downlink;
    private final FeedbackTally feedback;
    private final Map<Integer, Mean> snrByUe = new TreeMap<>();
    private final CsvFiles files;
    private final Tables tables;
    private @Nullable UplinkRecorder uplink;
    private final LayoutTally layout = new LayoutTally();
    private final int resourcesPerSubframe;
    private @Nullable TrafficTally traffic;
    private @Nullable Traffic trafficModel;
    private int drop;

    public Recorder(
            ResultFolder folder,
            Counts counts,
            Carrier carrier,
            List<UeRadio> ues,
            int warmupSubframes,
            boolean tables,
            Kernels kernels)
            throws IOException {
        this.folder = folder;
        this.counts = counts;
        numerology = carrier.numerology();
        ues.forEach(ue -> this.ues.put(ue.id(), ue));
        this.warmupSubframes = warmupSubframes;
        files = new CsvFiles(folder.path(), tables);
        this.tables = new Tables(files);
        downlink = new DownlinkTally(counts, carrier, ues);
        resourcesPerSubframe = carrier.grid().samples()
                * (int) ues.stream().map(UeRadio::cell).distinct().count();
        feedback = new FeedbackTally(counts, numerology, kernels);
    }

    /** The uplink's recorder. The results have an uplink part only if this was called. */
    public UplinkRecorder uplink() throws IOException {
        if (uplink == null) {
            uplink = new UplinkRecorder(counts, numerology, ues.size(), warmupSubframes, () -> drop, files);
        }
        return uplink;
    }

    /** The results have a part for traffic only if this was called. */
    public void expect(Traffic model) throws IOException {
        trafficModel = model;
        traffic = new TrafficTally(files);
    }

    /** Files that have been delivered or dropped, or whose drop has ended. */
    public void files(List<FileRecord> ended) throws IOException {
        for (FileRecord file : ended) {
            if (traffic != null && trafficModel != null && file.arrivalS() >= numerology.seconds(warmupSubframes)) {
                traffic.file(
                        trafficModel,
                        drop,
                        Objects.requireNonNull(ues.get(file.ue())).cell(),
                        file);
            }
        }
    }

    /** Counts one, if this subframe lies in the span. */
    public void count(Count count, int subframe) {
        counts.add(count, subframe >= warmupSubframes ? 1 : 0);
    }

    public void placed(int ue, Placement placement) {
        layout.add(drop, ue, placement);
    }

    /** A subframe that no host will answer any more. An allocation that got no answer is left out. */
    public void subframe(int subframe, Collection<SentAllocation> sent, List<PrecoderTruth> precoders)
            throws IOException {
        if (subframe < warmupSubframes) {
            return;
        }
        List<Allocation> answered = new ArrayList<>(sent.size());
        for (SentAllocation each : sent) {
            Allocation allocation = each.allocation();
            for (Outcome outcome : each.outcomes()) {
                TransportBlock block = allocation.getBlocks(outcome.getBlock());
                downlink.block(allocation.getUe(), block, outcome.getDecoded());
                if (files.on()) {
                    tables.block(drop, subframe, allocation, block, outcome.getDecoded());
                }
            }
            if (!each.outcomes().isEmpty()) {
                answered.add(allocation);
            }
        }
        downlink.subframe(answered);
        if (traffic != null && BlockFormats.fitIn(numerology, subframe)) {
            traffic.available(resourcesPerSubframe);
        }
        precoders.forEach(truth -> feedback.fit().used(truth.getSgcs()));
    }

    /** The CQI that a cell holds for one UE in this subframe. */
    public void age(int subframe, Csi held) {
        if (subframe >= warmupSubframes) {
            feedback.age(subframe - held.cqiSubframe());
        }
    }

    /** The precoders that a cell held for a UE in this subframe, and that UE's true channel. */
    public void held(int subframe, Csi held, ChannelSamples moment) {
        if (subframe >= warmupSubframes) {
            feedback.fit()
                    .held(
                            held,
                            moment,
                            Objects.requireNonNull(ues.get(moment.getUe())).antennas());
        }
    }

    /** A report that has been used, replaced, lost or rejected, or whose drop has ended. */
    public void report(ReportRecord entry) throws IOException {
        if (entry.measuredSubframe() < warmupSubframes) {
            return;
        }
        UeRadio ue = Objects.requireNonNull(ues.get(entry.ue()));
        feedback.report(entry, ue.antennas());
        entry.truth().ifPresent(truth -> snr(ue.id()).add(truth.getSnr()));
        if (files.on()) {
            tables.report(drop, ue.cell(), entry);
        }
    }

    /** Sums over the measured span so far. Two readings give the rates and means between them. */
    public void writeTotals(ObjectNode json) {
        for (Count count : Count.values()) {
            json.put(count.name().toLowerCase(Locale.ROOT), counts.get(count));
        }
        json.put("age_sum_ms", Math.round(feedback.ageMs().sum()))
                .put("age_samples", feedback.ageMs().count());
    }

    /** On the downlink, in the measured span so far. */
    public long deliveredBits(int ue) {
        return downlink.deliveredBitsSoFar(ue);
    }

    public void endDrop() {
        downlink.endDrop();
        if (traffic != null) {
            traffic.endDrop();
        }
        drop++;
    }

    /** Leaves the sums behind the figures in the folder, for {@link ResultParts} to join with those of other hosts. */
    public void writeTallies() throws IOException {
        ObjectNode state = JsonNodeFactory.instance.objectNode();
        ObjectNode counted = state.putObject("counts");
        for (Count count : Count.values()) {
            counted.put(count.name(), counts.get(count));
        }
        ObjectNode snrs = state.putObject("snr");
        snrByUe.forEach((ue, mean) -> snrs.set(ue.toString(), mean.state()));
        state.set("downlink", downlink.state());
        state.set("feedback", feedback.state());
        layout.writeState(state.putArray("layout"));
        if (traffic != null) {
            state.set("traffic", traffic.state());
        }
        Files.writeString(folder.path().resolve(ResultFolder.TALLIES), state.toString());
    }

    void absorb(JsonNode state) throws IOException {
        layout.absorb(state.path("layout"));
        if (state.has("traffic")) {
            traffic = traffic == null ? new TrafficTally(files) : traffic;
            traffic.absorb(state.path("traffic"));
        }
        for (Count count : EnumSet.complementOf(EnumSet.of(Count.SUBFRAMES))) {
            counts.add(count, state.path("counts").path(count.name()).asLong());
        }
        state.path("snr")
                .properties()
                .forEach(entry -> snr(Integer.parseInt(entry.getKey())).absorb(entry.getValue()));
        downlink.absorb(state.path("downlink"));
        feedback.absorb(state.path("feedback"));
    }

    private Mean snr(int ue) {
        return snrByUe.computeIfAbsent(ue, unused -> new Mean());
    }

    /** Closes the tables, and only then writes the summary, which it returns. Only a real-time run has a timing. */
    public JsonNode finish(RunFacts facts, Optional<ObjectNode> timing) throws IOException {
        files.close();
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("format", FORMAT)
                .put("version", Product.version())
                .put("status", Names.of(facts.status()));
        if (facts.status() != RunFacts.Status.COMPLETE) {
            json.put("reason", facts.reason());
        }
        json.put("digest", Digest.ofRun(facts.digests().values()))
                .put("kernels", facts.kernels())
                .put("subframes", counts.get(Count.SUBFRAMES))
                .put("step_s", numerology.stepS())
                .put("emulated_s", numerology.seconds(counts.get(Count.SUBFRAMES)))
                .put("wall_s", facts.wallS());
        ArrayNode processes = json.putArray("processes");
        for (RunFacts.Node node : facts.processes()) {
            processes
                    .addObject()
                    .put("role", node.role())
                    .put("pid", node.pid())
                    .put("cpu_s", Json.number(node.cpuS().orElse(Double.NaN)));
        }
        downlink.write(json.putObject("downlink"));
        if (traffic != null) {
            // What the weakest UEs were sent then says only how few files they had.
            json.withObjectProperty("downlink").putNull("edge_spectral_efficiency");
            traffic.write(
                    json.putObject("traffic"),
                    numerology.seconds(counts.get(Count.SUBFRAMES)),
                    downlink.drops(),
                    downlink.usedResources(),
                    counts.get(Count.DELIVERED_BITS));
        }
        feedback.write(json.putObject("feedback"), ues.size());
        if (uplink != null) {
            uplink.write(json.putObject("uplink"));
        }
        timing.ifPresent(part -> json.set("timing", part));
        ArrayNode ueList = json.putArray("ues");
        for (UeRadio ue : ues.values()) {
            ObjectNode entry = ueList.addObject()
                    .put("id", ue.id())
                    .put("cell", ue.cell())
                    .put("delivered_bits", downlink.deliveredBits(ue.id()))
                    .put("attachments", facts.attachments()[ue.id()])
                    .put("measured_snr_db", Json.number(Logs.toDb(snr(ue.id()).mean())));
            if (uplink != null) {
                entry.put("uplink_delivered_bits", uplink.deliveredBits(ue.id()));
            }
        }
        ArrayNode cells = json.putArray("cells");
        facts.digests()
                .forEach((cell, digest) -> cells.addObject().put("id", cell).put("digest", digest));
        downlink.writeDrops(json.putArray("drops"));
        layout.write(json);
        folder.writeSummary(json);
        return json;
    }
}
