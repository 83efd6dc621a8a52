package csiloop.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IdRangesTest {
    @Test
    void idsComeOutRisingAndOnce() {
        assertThat(IdRanges.parse("7, 0-2,2")).containsExactly(0, 1, 2, 7);
        assertThat(IdRanges.format(List.of(0, 1, 2, 7, 200, 201))).isEqualTo("0-2,7,200-201");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "4-2", "1,", "-1", "a", "0-99999999999"})
    void refuses(String text) {
        assertThatThrownBy(() -> IdRanges.parse(text)).isInstanceOf(InputException.class);
    }
}
