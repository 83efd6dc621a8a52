package csiloop.codebook;

import csiloop.api.Internal;
import java.util.List;
import java.util.stream.IntStream;

/** The precoders that a UE may ask for: those of a finite {@link Codebook}, or any at all. */
public sealed interface PrecoderSet permits Codebook, PrecoderSet.Unquantised, PrecoderSet.Combining {
    int ports();

    /** The ranks that it has precoders for, rising. */
    List<Integer> ranks();

    /** NR's codebooks that combine beams. Their precoders are too many to list, and only mode {@code nr} can name them. */
    @Internal
    non-sealed interface Combining extends PrecoderSet {}

    /** The bound on every codebook: the UE sends its eigenvectors as they are. */
    record Unquantised(int ports) implements PrecoderSet {
        @Override
        public List<Integer> ranks() {
            return IntStream.rangeClosed(1, Math.min(ports, 8)).boxed().toList();
        }
    }
}
