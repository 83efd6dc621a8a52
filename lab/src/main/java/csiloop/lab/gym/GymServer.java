package csiloop.lab.gym;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.bs.RunPlan;
import csiloop.bs.results.TemporaryResults;
import csiloop.clock.Daemons;
import csiloop.external.ExternalCommand;
import csiloop.external.ExternalProgram;
import csiloop.lab.run.HostLayout;
import csiloop.lab.run.InProcessRun;
import csiloop.link.CqiTable;
import csiloop.math.Kernels;
import csiloop.node.Json;
import csiloop.scenario.Scenario;
import csiloop.settings.Section;
import csiloop.settings.Settings;
import java.io.BufferedReader;
import java.io.PrintWriter;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/** Serves the episodes of one scenario, one after the other. The thread that serves is each run's BS, and any may stop it. */
final class GymServer implements Episode.Agent {
    private static final int PROTOCOL = 1;
    private static final ObjectWriter JSON = new ObjectMapper()
            .writer()
            .with(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .with(JsonWriteFeature.ESCAPE_NON_ASCII);

    private final Settings settings;
    private final Kernels kernels;
    private final Optional<ExternalCommand> command;
    private final PrintWriter out;
    private final Actions actions;
    private final Observer observer;
    private final ObjectNode greeting;
    private final BlockingQueue<Request> requests = new LinkedBlockingQueue<>();

    /** The request with which the agent left an episode. */
    private @Nullable Request pending;

    private @Nullable InProcessRun running;
    private boolean stopped;

    /** Refuses a scenario that it cannot serve. */
    GymServer(Settings given, Kernels kernels, Optional<ExternalCommand> command, PrintWriter out) {
        check(RunPlan.of(given), given.read());
        settings = given.with("record.tables=false");
        this.kernels = kernels;
        this.command = command;
        this.out = out;
        RunPlan plan = RunPlan.of(settings);
        ExternalProgram.check(command, plan.scenario().schemes());
        actions = new Actions(plan.scenario());
        observer = new Observer(plan, actions);
        greeting = greeting(plan);
    }

    private static void check(RunPlan plan, Section root) {
        Scenario scenario = plan.scenario();
        if (scenario.pacing().isPresent()) {
            throw root.refuse("clock", "must be lockstep, since the cell waits for the agent");
        }
        if (scenario.deployment().drops() > 1) {
            throw root.section("layout")
                    .refuse("drops", "must be 1, since an episode is one drop; each seed gives another");
        }
        if (plan.wantedUtilisation().isPresent()) {
            throw root.section("traffic")
                    .refuse(
                            "utilisation",
                            "would depend on the agent; give the traffic.arrival_rate that run prints for it");
        }
        if (!scenario.hasDownlink()) {
            throw root.section("feedback")
                    .refuse("mode", "an agent adapts the downlink, which needs a mode with reports");
        }
    }

    private ObjectNode greeting(RunPlan plan) {
        Scenario scenario = plan.scenario();
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("protocol", PROTOCOL)
                .put("actions", actions.count())
                .put("mcs_table", actions.name())
                .put("step_s", scenario.numerology().stepS())
                .put("duration_s", scenario.numerology().seconds(scenario.measuredSubframes()))
                .put("target_bler", Json.number(plan.cellSettings().targetBler.orElse(Double.NaN)));
        ArrayNode ofActions = json.putArray("modulation_bits");
        actions.modulations().forEach(modulation -> ofActions.add(modulation.bits()));
        ArrayNode ofLevels = json.putArray("cqi_modulation_bits");
        for (int level = 1; level <= CqiTable.LEVELS; level++) {
            ofLevels.add(scenario.deployment().cqiTable().modulation(level).bits());
        }
        return json.set("observation_space", observer.space());
    }

    /** Returns once the input has ended, or it has been stopped. */
    void serve(Reader input) {
        // With a thread of its own, a signal can end the wait for a request.
        Daemons.start("agent-input", () -> read(input));
        tell(greeting);
        for (Request request = next(); !(request instanceof Request.End); request = next()) {
            if (request instanceof Request.Reset reset) {
                play(reset);
            } else {
                refuse("no episode is under way; reset first");
            }
        }
    }

    synchronized void stop() {
        stopped = true;
        requests.add(new Request.End());
        stopRun();
    }

    @Override
    public void tell(ObjectNode message) {
        try {
            out.print(JSON.writeValueAsString(message) + "\n");
            out.flush();
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public OptionalInt action() {
        Request request = next();
        if (request instanceof Request.Action action) {
            return OptionalInt.of(action.mcs());
        }
        pending = request;
        stopRun();
        return OptionalInt.empty();
    }

    private void play(Request.Reset reset) {
        RunPlan plan = RunPlan.of(settings.with("seed=" + reset.seed()));
        Episode episode = new Episode(plan.scenario(), observer, reset, this);
        try (InProcessRun run = new InProcessRun(plan.with(episode), HostLayout.forAllCores(plan), kernels, command);
                TemporaryResults results = TemporaryResults.claim(plan.yaml())) {
            if (begin(run)) {
                run.prepare();
                episode.finish(run.run(results.folder(), done -> {}));
            }
        } finally {
            end();
        }
    }

    private synchronized boolean begin(InProcessRun run) {
        running = run;
        return !stopped;
    }

    private synchronized void end() {
        running = null;
    }

    private synchronized void stopRun() {
        if (running != null) {
            running.stop();
        }
    }

    /** The next that is well formed. The others are refused on the way. */
    private Request next() {
        try {
            Request request = pending == null ? requests.take() : pending;
            pending = null;
            for (; request instanceof Request.Bad bad; request = requests.take()) {
                refuse(bad.why());
            }
            return request;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return new Request.End();
        }
    }

    private void refuse(String why) {
        tell(JsonNodeFactory.instance.objectNode().put("error", why));
    }

    private void read(Reader input) {
        try {
            new BufferedReader(input).lines().forEach(line -> requests.add(Request.parse(line, actions.count())));
        } finally {
            requests.add(new Request.End());
        }
    }
}
