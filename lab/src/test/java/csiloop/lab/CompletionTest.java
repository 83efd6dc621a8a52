package csiloop.lab;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.testing.Execution;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledOnOs(OS.LINUX)
class CompletionTest {
    @ParameterizedTest
    @CsvSource({"sch, schema", "bs --lis, --listen", "ue --tls, --tls-ca"})
    void bashCompletesCommandsAndTheirOptions(String typed, String expected, @TempDir Path temp) throws IOException {
        Path script = Files.writeString(
                temp.resolve("csiloop.bash"), Execution.of("completion").succeeded());
        Process bash = new ProcessBuilder("bash", "-c", """
                source "$1"
                COMP_LINE="csiloop $2"; COMP_WORDS=($COMP_LINE); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
                _complete_csiloop
                echo "${COMPREPLY[@]}"
                """, "bash", script.toString(), typed).start();
        assertThat(new String(bash.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip())
                .isEqualTo(expected);
    }
}
