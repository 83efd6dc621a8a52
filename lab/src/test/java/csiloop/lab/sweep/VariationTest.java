package csiloop.lab.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import csiloop.settings.InputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VariationTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a=1,4, 8            | 1;4;8
            a=0ms..6ms:2ms      | 0ms;2ms;4ms;6ms
            a=0..0.3:0.1        | 0;0.1;0.2;0.3
            a=-3..3dB:3,10dB    | -3dB;0dB;3dB;10dB
            a=1..3              | 1;2;3
            a=0..5:2%           | 0%;2%;4%
            a=[1],[1, 2]        | [1];[1, 2]
            a="x,y",../b.csv    | "x,y";../b.csv
            """)
    void readsListsAndRanges(String text, String values) {
        assertThat(Variation.parse(text).values()).containsExactly(values.split(";", -1));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"a", "a=", "a=1,,2", "a=1,1", "a=3..1", "a=0..1:0", "a=0ms..1s", "a=0..1e9", "a=1..", "seed=1,2"
            })
    void refusesTheRest(String text) {
        assertThatThrownBy(() -> Variation.parse(text))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("--vary " + text);
    }
}
