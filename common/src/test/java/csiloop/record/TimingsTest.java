package csiloop.record;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class TimingsTest {
    @Test
    void listsHostsByTheirIdsWhoeverCameFirst() throws IOException {
        try (Timings timings = new Timings(OutputStream.nullOutputStream(), new Counts(), Optional.empty())) {
            List.of("10-14", "5-9", "0,2-4", "1").forEach(timings::host);
            assertThat(timings.finish().path("hosts").findValuesAsText("ues"))
                    .containsExactly("0,2-4", "1", "5-9", "10-14");
        }
    }
}
