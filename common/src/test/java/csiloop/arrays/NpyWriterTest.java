package csiloop.arrays;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NpyWriterTest {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"2 | (2,)", "1 2 1 | (1, 2, 1)"})
    void writesTheBytesOfTheFormat(String sizes, String tuple) throws IOException {
        long[] shape =
                Arrays.stream(sizes.split(" ", -1)).mapToLong(Long::parseLong).toArray();
        try (NpyWriter writer = new NpyWriter(bytes, shape)) {
            writer.write(1, -2);
            writer.write(0.5f, 0);
        }
        byte[] file = bytes.toByteArray();
        assertThat(HexFormat.of().formatHex(file, 0, 10)).isEqualTo("934e554d505901007600");
        assertThat(new String(file, 10, 118, StandardCharsets.US_ASCII))
                .isEqualTo("%-117s\n".formatted("{'descr': '<c8', 'fortran_order': False, 'shape': " + tuple + ", }"));
        assertThat(HexFormat.of().formatHex(file, 128, file.length)).isEqualTo("0000803f000000c00000003f00000000");
    }

    @Test
    void refusesTooFewEntries() throws IOException {
        NpyWriter writer = new NpyWriter(bytes, new long[] {2, 3});
        writer.write(1, 1);
        assertThatThrownBy(writer::close).hasMessageContaining("only 1 of its 6");
    }

    @Test
    void refusesTooManyEntries() throws IOException {
        try (NpyWriter writer = new NpyWriter(bytes, new long[] {1})) {
            writer.write(1, 1);
            assertThatThrownBy(() -> writer.write(1, 1)).hasMessageContaining("already has all");
        }
    }
}
