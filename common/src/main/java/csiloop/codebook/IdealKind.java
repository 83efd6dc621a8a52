package csiloop.codebook;

import csiloop.settings.Section;
import java.util.List;
import java.util.stream.IntStream;

/** No quantisation at all. */
public final class IdealKind implements CodebookKind {
    @Override
    public List<String> names() {
        return List.of("ideal");
    }

    @Override
    public String summary() {
        return "unquantised eigenvectors, the bound on every codebook";
    }

    @Override
    public List<Integer> ports(String name) {
        return IntStream.rangeClosed(1, 64).boxed().toList();
    }

    @Override
    public PrecoderSet read(String name, Section settings, Antennas antennas) {
        return new PrecoderSet.Unquantised(antennas.ports());
    }
}
