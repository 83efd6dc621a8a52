package csiloop.scenario;

import csiloop.air.UeRadio;
import csiloop.codebook.CodebookSource;
import csiloop.math.Kernels;
import csiloop.math.Logs;
import csiloop.math.Matrices;
import csiloop.math.RandomKey;
import csiloop.radio.Response;
import csiloop.settings.InputException;
import csiloop.settings.Section;
import csiloop.uplink.BundledCodewords;
import csiloop.uplink.CodewordRule;
import csiloop.uplink.CodewordTraining;
import csiloop.uplink.EffectiveChannel;
import csiloop.uplink.UplinkCodebook;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** One group's uplink codebook. It is made on first use, so that checking a scenario costs no training. */
public final class UplinkCodebookSource {
    private static final int LOADING_SAMPLES = 10_000;
    private static final int MIN_MATRICES_PER_CODEWORD = 20;

    /** Drops that no run has, so that a codebook never meets the channels that it was made from. */
    private static final int TRAINING_DROP = -1;

    private static final int LOADING_DROP = -2;

    private record Recipe(int size, Supplier<List<ZMatrixRMaj>> codewords) {}

    private final Deployment deployment;
    private final UeRadio ue;
    private final int streams;
    private final CodewordRule rule;
    private final Recipe recipe;
    private @Nullable UplinkCodebook made;

    /** Reads {@code codebook} and {@code bits}, for UEs like this one. */
    UplinkCodebookSource(Section settings, Deployment deployment, UeRadio ue, int streams, CodewordRule rule) {
        this.deployment = deployment;
        this.ue = ue;
        this.streams = streams;
        this.rule = rule;
        boolean named = List.of("bundled", "trained").contains(settings.name("codebook", "bundled"));
        recipe = named ? readNamed(settings) : readFile(settings);
        requireSpare(settings, 1, "measuring its loading", "");
    }

    int size() {
        return recipe.size;
    }

    private void requireSpare(Section settings, int matrices, String purpose, String otherCure) {
        long spare = ue.channel().spareMatrices();
        if (spare < matrices) {
            throw settings.refuse(
                    "codebook",
                    purpose + " needs channels that the run does not meet, and the trace has "
                            + (spare == 0 ? "no room for a second run" : spare + " such matrices, not " + matrices)
                            + ". Use a trace with more recordings or more time, or shorten duration, or lower"
                            + " ue.per_cell or layout.drops" + (spare == 0 ? "" : otherCure));
        }
    }

    private Recipe readNamed(Section settings) {
        int bits = settings.integer("bits", 8, UplinkCodebook.MIN_BITS, UplinkCodebook.MAX_BITS);
        String name = BundledCodewords.name(deployment.bsAntennas().ports(), streams, bits);
        boolean bundled = BundledCodewords.has(name) && ue.antennas() == BundledCodewords.UE_ANTENNAS;
        if (settings.name("codebook", bundled ? "bundled" : "trained").equals("trained")) {
            requireSpare(settings, MIN_MATRICES_PER_CODEWORD << bits, "training it", " or uplink.bits");
            return new Recipe(
                    1 << bits,
                    () -> CodewordTraining.train(samples(TRAINING_DROP, CodewordTraining.samplesFor(bits)), bits));
        }
        if (!bundled) {
            throw settings.refuse(
                    "codebook",
                    "bundled ones have 3, 4, 6 or 8 bits, for 4 BS antennas and 2 UE antennas; choose trained");
        }
        return new Recipe(1 << bits, () -> BundledCodewords.named(name));
    }

    private Recipe readFile(Section settings) {
        Path file = settings.path("codebook");
        if (!Files.exists(file)) {
            throw settings.refuse("codebook", "is neither bundled, trained nor a file: " + file);
        }
        int rows = deployment.bsAntennas().ports();
        CodebookSource source = new CodebookSource(file, settings, CodebookSource.PREFIX);
        List<List<ZMatrixRMaj>> blocks;
        try {
            blocks = source.blocks(block -> block.get(0).numRows == rows && block.get(0).numCols == streams);
        } catch (InputException e) {
            throw settings.refuse("codebook", String.valueOf(e.getMessage()));
        }
        if (blocks.size() != 1) {
            throw settings.refuse("codebook", file + " has " + blocks.size() + " blocks, and must have one");
        }
        List<ZMatrixRMaj> read = blocks.get(0);
        int bits = Logs.bitsFor(read.size());
        if (read.size() != 1 << bits
                || bits < UplinkCodebook.MIN_BITS
                || bits > UplinkCodebook.MAX_BITS
                || read.get(0).numRows != rows
                || read.get(0).numCols != streams
                || !read.stream().mapToDouble(Matrices::power).allMatch(power -> power > 1e-12 && power < 1e12)) {
            throw settings.refuse(
                    "codebook",
                    file + " must hold 8, 16, ... or 4096 finite codewords, none 0, each of " + rows + " BS antennas x "
                            + streams + " streams");
        }
        if (settings.integer("bits", bits, UplinkCodebook.MIN_BITS, UplinkCodebook.MAX_BITS) != bits) {
            throw settings.refuse(
                    "bits", file + " has " + read.size() + " codewords; set bits to " + bits + ", or remove the key");
        }
        return new Recipe(1 << bits, () -> read);
    }

    public synchronized UplinkCodebook get() {
        if (made == null) {
            made = UplinkCodebook.of(recipe.codewords.get(), rule, samples(LOADING_DROP, LOADING_SAMPLES));
        }
        return made;
    }

    /** Effective channels of the scenario's own model, each from a link of its own, with unit mean gain. */
    private List<ZMatrixRMaj> samples(int drop, int count) {
        int frequencies = deployment.carrier().grid().samples();
        Response downlink =
                new Response(frequencies, ue.antennas(), deployment.bsAntennas().ports());
        Kernels kernels = Kernels.fastest();
        RandomKey key = deployment.key(drop);
        List<ZMatrixRMaj> samples = new ArrayList<>();
        for (int link = 0; link < count; link++) {
            ue.channel().link(key, link, kernels).evaluate(link, downlink);
            ZMatrixRMaj h = EffectiveChannel.reciprocal(
                    downlink, key.draws("frequency", link).below(frequencies));
            samples.add(Matrices.times(h, EffectiveChannel.precoder(h, streams)));
        }
        return samples;
    }
}
