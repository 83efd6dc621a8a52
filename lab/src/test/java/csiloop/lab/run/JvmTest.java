package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.Csiloop;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JvmTest {
    @Test
    void aBusyJvmHasTheVectorKernelsAndPrintsNoWarning(@TempDir Path out) throws IOException {
        List<String> command = Jvm.BUSY.command(Csiloop.class.getName());
        command.addAll(List.of("run", "--in-process", "--set=duration=10ms", "--set=ue.per_cell=1", "--out=" + out));
        Process run = new ProcessBuilder(command).redirectErrorStream(true).start();

        assertThat(new String(run.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .doesNotContainIgnoringCase("warning");
        assertThat(run.onExit().join().exitValue()).isZero();
        assertThat(out.resolve("summary.json")).content().containsPattern("\"kernels\" ?: \"vector\"");
    }
}
