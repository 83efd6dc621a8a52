package csiloop.external;

import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.program.Program;
import csiloop.program.ProgramUser;
import csiloop.radio.Band;
import csiloop.report.basic.ExternalMode;
import csiloop.report.scheme.Scheme;
import csiloop.settings.InputException;
import csiloop.settings.Names;
import csiloop.settings.RunFailure;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A host's one copy of the user's program, if it needs one. The host's thread starts it, and any may stop or close it. */
public final class ExternalProgram implements AutoCloseable {
    private static final int VERSION = 1;

    /** Which end of the reports a host is. */
    public enum Role {
        BS,
        UE
    }

    private final Optional<ExternalCommand> command;
    private final Role role;
    private @Nullable Pipe pipe;
    private boolean stopped;

    public ExternalProgram(Optional<ExternalCommand> command, Role role) {
        this.command = command;
        this.role = role;
    }

    /** Refuses a command that is missing or that nothing would use, for a run with both ends. It starts nothing. */
    public static void check(Optional<ExternalCommand> command, List<Scheme> schemes) {
        check(command, schemes, Role.UE);
    }

    /** Returns whether this end needs the program. */
    private static boolean check(Optional<ExternalCommand> command, List<Scheme> schemes, Role role) {
        Optional<String> setting = schemes.stream()
                .flatMap(scheme -> (role == Role.BS ? scheme.programSettingAtBs() : scheme.programSetting()).stream())
                .findFirst();
        if (setting.isPresent() && command.isEmpty()) {
            throw new InputException(setting.get() + ", so this node needs a program; name it with --external-command");
        }
        if (command.isPresent() && schemes.stream().noneMatch(Scheme::usesProgram)) {
            throw new InputException(
                    "--external-command would not be used; set feedback.mode or feedback.predictor to external, or feedback.codebook to learned, or drop it");
        }
        if (modes(schemes).stream().map(ExternalMode::setup).distinct().count() > 1) {
            throw new InputException(
                    "one program serves all UEs, so every use of mode external needs the same bits and ranks");
        }
        return setting.isPresent();
    }

    /** Starts and greets the program if these schemes need it, and hands it to them. */
    public void serve(List<Scheme> schemes) {
        if (!check(command, schemes, role)) {
            return;
        }
        Pipe started = start();
        Requests requests = new Requests(started);
        ObjectNode hello = hello(
                        requests, schemes.stream().filter(Scheme::usesProgram).toList())
                .put("timeout_s", started.timeout().toMillis() / 1000.0);
        List<ExternalMode> modes = modes(schemes);
        if (!modes.isEmpty()) {
            JsonCodec codec = new JsonCodec(requests, modes.get(0).setup());
            codec.describe(hello);
            modes.forEach(mode -> mode.attach(codec));
        }
        requests.ask(hello);
        started.noteDescendants();
        Program program = new BatchCodec(requests);
        schemes.stream()
                .flatMap(scheme -> Stream.<Object>of(
                        scheme.context().precoders(), scheme.prediction().factory()))
                .filter(ProgramUser.class::isInstance)
                .forEach(user -> ((ProgramUser) user).attach(program));
    }

    private ObjectNode hello(Requests requests, List<Scheme> served) {
        Scheme first = served.get(0);
        ObjectNode hello = requests.request("hello")
                .put("version", VERSION)
                .put("role", Names.of(role))
                .put("ports", first.context().precoders().ports())
                .put("step_s", first.numerology().stepS());
        first.context().grid().subbands().stream().map(Band::samples).forEach(hello.putArray("subband_samples")::add);
        Map<String, ToDoubleFunction<Scheme>> times = new TreeMap<>(Map.of(
                "period_s", scheme -> scheme.context().periodSubframes(),
                "measurement_period_s", scheme -> scheme.prediction().periodSubframes(),
                "delay_s",
                        scheme -> scheme.prediction().horizonSubframes().isPresent()
                                ? scheme.prediction().delaySubframes()
                                : Double.NaN));
        times.forEach((name, time) -> {
            double[] subframes = served.stream().mapToDouble(time).distinct().toArray();
            if (subframes.length == 1 && Double.isFinite(subframes[0])) {
                hello.put(name, subframes[0] * first.numerology().millis(1) / 1000);
            } else {
                hello.putNull(name);
            }
        });
        return hello;
    }

    /** Ends any wait for an answer, with a {@link RunFailure}. */
    public synchronized void stop() {
        stopped = true;
        if (pipe != null) {
            pipe.stop();
        }
    }

    /** Whether a failure is only the effect of {@link #stop}. */
    public synchronized boolean stopped() {
        return stopped;
    }

    @Override
    public synchronized void close() {
        stopped = true;
        if (pipe != null) {
            pipe.close();
            pipe = null;
        }
    }

    private synchronized Pipe start() {
        if (stopped) {
            throw new RunFailure("stopped before the external command had started");
        }
        if (pipe != null) {
            pipe.close();
        }
        pipe = new Pipe(command.orElseThrow(), role.name());
        return pipe;
    }

    private static List<ExternalMode> modes(List<Scheme> schemes) {
        return schemes.stream()
                .map(Scheme::mode)
                .filter(ExternalMode.class::isInstance)
                .map(ExternalMode.class::cast)
                .toList();
    }
}
