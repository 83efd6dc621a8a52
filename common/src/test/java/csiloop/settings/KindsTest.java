package csiloop.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class KindsTest {
    private record Named(List<String> names, String summary) implements Kind {}

    private static final Named TDL = new Named(List.of("tdl-a", "tdl-b"), "tapped delay lines");
    private static final Named STATIC = new Named(List.of("static"), "no fading");

    private static Kinds.Choice<Named> choose(String yaml, Named... kinds) {
        return new Kinds<>(List.of(kinds))
                .choose(Settings.ofText(yaml, "lab.yaml").read(), "model", "static");
    }

    @Test
    void choosesByAnySpellingOrByDefault() {
        assertThat(choose("model: TDL_B", STATIC, TDL)).isEqualTo(new Kinds.Choice<>("tdl-b", TDL));
        assertThat(choose("", TDL, STATIC).kind()).isEqualTo(STATIC);
    }

    @Test
    void refusesUnknownAndAmbiguousNames() {
        assertThatThrownBy(() -> choose("model: statik", STATIC, TDL))
                .hasMessage(
                        "lab.yaml:1: model: 'statik' is not available. Did you mean 'static'? Allowed: static, tdl-a, tdl-b");
        assertThatThrownBy(() -> choose("", STATIC, STATIC)).hasMessageContaining("are called 'static'");
    }
}
