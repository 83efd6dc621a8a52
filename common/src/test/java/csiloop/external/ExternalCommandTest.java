package csiloop.external;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class ExternalCommandTest {

    private static String brief(String text) {
        return ExternalCommand.parse(text, Duration.ofSeconds(1)).brief();
    }

    @Test
    void aMessageQuotesAUsualCommandWholeAndALongOneByItsEnds() {
        assertThat(brief("python3 codec.py --bits 62")).isEqualTo("python3 codec.py --bits 62");
        assertThat(brief("python3 -c " + "x".repeat(200) + " model.pkl"))
                .startsWith("python3 -c x")
                .contains(" ... ")
                .endsWith("x model.pkl")
                .hasSizeLessThan(80);
    }
}
