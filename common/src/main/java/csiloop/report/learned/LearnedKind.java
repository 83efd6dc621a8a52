package csiloop.report.learned;

import csiloop.codebook.CodebookKind;
import csiloop.codebook.PrecoderSet;
import csiloop.settings.NamedKind;
import csiloop.settings.Section;
import java.util.List;
import java.util.stream.IntStream;

/** Reads the codebook {@code learned}. */
public final class LearnedKind extends NamedKind implements CodebookKind {
    public static final String NAME = "learned";
    private static final int MAX_LAYER_BITS = 1 << 15;

    public LearnedKind() {
        super(List.of(NAME), "eigenvectors that the program of --external-command compresses, for mode nr");
    }

    @Override
    public List<Integer> ports(String name) {
        return IntStream.rangeClosed(2, 64).boxed().toList();
    }

    @Override
    public PrecoderSet read(String name, Section settings, Antennas antennas) {
        return new LearnedCodebook(
                antennas.ports(),
                settings.integer("layer_bits", 64, 1, MAX_LAYER_BITS),
                settings.choice("cqi_precoder", "decoded", List.of("decoded", "eigenvectors"))
                        .equals("decoded"));
    }
}
