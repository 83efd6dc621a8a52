package csiloop.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import csiloop.settings.InputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressesTest {
    @ParameterizedTest
    @CsvSource({
        "127.0.0.1:47200,127.0.0.1:47200",
        ":0,127.0.0.1:0",
        "65535,127.0.0.1:65535",
        "[::1]:9,[0:0:0:0:0:0:0:1]:9"
    })
    void reads(String text, String formatted) {
        assertThat(Addresses.format(Addresses.parse(text))).isEqualTo(formatted);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "127.0.0.1",
                "127.0.0.1:",
                "127.0.0.1:65536",
                "127.0.0.1:-1",
                "[::1]",
                "::1",
                "[::1:9",
                "http://127.0.0.1:80"
            })
    void refuses(String text) {
        assertThatThrownBy(() -> Addresses.parse(text))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("HOST:PORT");
    }
}
