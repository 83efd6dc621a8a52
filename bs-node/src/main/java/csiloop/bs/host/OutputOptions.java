package csiloop.bs.host;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.bs.RunPlan;
import csiloop.bs.record.SummaryText;
import csiloop.bs.results.FolderLock;
import csiloop.bs.results.Origin;
import csiloop.bs.results.ResultFolder;
import csiloop.cli.Commands;
import csiloop.node.Inputs;
import csiloop.node.RunFacts;
import csiloop.settings.InputException;
import csiloop.wire.Addresses;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;

/** Where a BS puts its results and its meters. The folder is locked from when it is taken until this is closed. */
public final class OutputOptions implements AutoCloseable {
    /** The job in the folder that a launcher shares with its BS process, which may outlive it for a moment. */
    private static final String LAUNCHED_BS = "launched bs";

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The folder for results. Default: a new one under results/.")
    @Nullable
    Path out;

    @Option(names = "--overwrite", description = "Replace results that the folder already holds.")
    boolean overwrite;

    @Option(
            names = "--http",
            paramLabel = "HOST:PORT",
            description = "Serve a live page, /metrics, /state and /control during the run.")
    @Nullable
    String http;

    @Option(names = "--capture", description = "Write the sessions to capture.pcapng in that folder.")
    boolean capture;

    /** How a launcher tells one of several BS processes where its capture goes. */
    @Option(names = "--capture-file", hidden = true)
    @Nullable
    Path captureFile;

    private Optional<FolderLock> lock = Optional.empty();
    private Optional<ResultFolder> claimed = Optional.empty();

    /** The folder. If the user named none, the first call makes a new one. */
    public Path folder() {
        if (out == null) {
            out = ResultFolder.fresh();
        }
        return out;
    }

    /** Unless the user chose an address, serves on a free port of loopback. */
    public void serveByDefault() {
        if (http == null) {
            http = Addresses.format(Addresses.loopback(0));
        }
    }

    /** Refuses a folder that {@link #reserve} would, ahead of some long work. */
    public void checkEarly(String scenario) {
        if (out != null && Files.exists(out)) {
            ResultFolder.check(out, overwrite, List.of(Path.of(scenario)));
        }
    }

    /** Locks the folder for this process, and refuses it if the run would replace what it must not. */
    public void reserve(String scenario) {
        lock = Optional.of(FolderLock.own(folder()));
        ResultFolder.check(folder(), overwrite, List.of(Path.of(scenario)));
    }

    /** The same for a launcher whose single BS process writes there. */
    public void reserveForChild(String scenario) {
        reserve(scenario);
        lock.orElseThrow().admit(LAUNCHED_BS);
    }

    /** For that BS process. */
    void joinLauncher() {
        lock = Optional.of(FolderLock.join(folder(), LAUNCHED_BS));
    }

    private ResultFolder claim(RunPlan plan, Inputs inputs, Origin origin) {
        ResultFolder.check(folder(), overwrite, inputs.paths());
        ResultFolder folder = ResultFolder.claim(folder(), plan.yaml(), overwrite);
        claimed = Optional.of(folder);
        folder.writeInputs(origin.addTo(inputs.toJson()));
        return folder;
    }

    @Override
    public void close() {
        try {
            claimed.ifPresent(ResultFolder::settle);
        } finally {
            lock.ifPresent(FolderLock::close);
            lock = Optional.empty();
            claimed = Optional.empty();
        }
    }

    /** Starts the meters if asked, and takes the folder last, so that a port in use leaves no results behind. */
    public ResultFolder open(BsHost host, RunPlan plan, Inputs inputs, Origin origin) {
        if (http != null) {
            InetSocketAddress address = host.serveMetrics(Addresses.parse(http), origin);
            LoggerFactory.getLogger("metrics").info("http://{}/metrics", Addresses.format(address));
            LoggerFactory.getLogger("live").info("watch and steer the run at http://{}/", Addresses.format(address));
        }
        ResultFolder folder = claim(plan, inputs, origin);
        if (capture || captureFile != null) {
            host.capture(Objects.requireNonNullElse(captureFile, folder.captureFile()));
        }
        return folder;
    }

    /** Where one of several BS hosts writes its capture, if one is wanted. */
    public Optional<Path> captureOfPart(int host) {
        return capture ? claimed.map(whole -> whole.captureFile(host)) : Optional.empty();
    }

    /** Takes the folder for a run in which several BS hosts each write a part. */
    public ResultFolder openForParts(RunPlan plan, Inputs inputs, Origin origin) {
        if (http != null) {
            throw new InputException(
                    "--http serves the meters of one BS process; start several by hand to give each its own");
        }
        return claim(plan, inputs, origin);
    }

    /** Prints the summary, and returns the exit status that goes with it. */
    public int conclude(JsonNode summary, PrintWriter stdout) {
        stdout.print(SummaryText.of(summary, folder()));
        stdout.flush();
        return exitStatus(summary);
    }

    static int exitStatus(JsonNode summary) {
        return RunFacts.isComplete(summary) ? Commands.DONE : Commands.FAILED;
    }
}
