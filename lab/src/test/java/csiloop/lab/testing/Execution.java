package csiloop.lab.testing;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.cli.Commands;
import csiloop.lab.Csiloop;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** What a {@code csiloop} command that ran in this JVM left. Log lines go to the JVM's own standard error. */
public record Execution(int status, String out, String err) {
    /** Each argument is passed as its text, so paths and numbers will do. */
    public static Execution of(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Commands.line(new Csiloop())
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
        return new Execution(status, out.toString(), err.toString());
    }

    /** Asserts status 0, and returns standard output. */
    public String succeeded() {
        assertThat(status).as("status, with the message: %s", err).isZero();
        return out;
    }

    /** Asserts status 2 and one message that has these parts, with no output and no stack trace. */
    public void refused(String... parts) {
        assertThat(err).startsWith("csiloop: ").contains(parts).doesNotContain("\tat ", "internal error");
        assertThat(status).isEqualTo(2);
        assertThat(out).isEmpty();
    }
}
