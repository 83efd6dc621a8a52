package csiloop.codebook;

import java.util.List;
import java.util.stream.IntStream;

/** The precoders that a UE may ask for: those of a finite {@link Codebook}, or any at all. */
public sealed interface PrecoderSet permits Codebook, PrecoderSet.Unquantised {
    int ports();

    /** The ranks that it has precoders for, rising. */
    List<Integer> ranks();

    /** The bound on every codebook: the UE sends its eigenvectors as they are. */
    record Unquantised(int ports) implements PrecoderSet {
        @Override
        public List<Integer> ranks() {
            return IntStream.rangeClosed(1, Math.min(ports, 8)).boxed().toList();
        }
    }
}
