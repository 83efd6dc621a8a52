package csiloop.lab.run;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.bs.host.BsHost;
import csiloop.bs.host.RunPlan;
import csiloop.external.ExternalCommand;
import csiloop.math.Kernels;
import csiloop.record.ResultFolder;
import csiloop.settings.RunFailure;
import csiloop.ue.host.UeHost;
import csiloop.v1.Goodbye;
import csiloop.wire.Addresses;
import csiloop.wire.SessionEnd;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A run whose hosts are threads of this process. They still talk through loopback sockets. */
public final class InProcessRun implements AutoCloseable {
    private final BsHost bs;
    private final List<UeHost> ues = new ArrayList<>();
    private final AtomicReference<@Nullable RuntimeException> crash = new AtomicReference<>();

    public InProcessRun(RunPlan plan, UeLayout layout, Kernels kernels, Optional<ExternalCommand> command) {
        List<List<Integer>> shares = layout.shares(plan.ueCount());
        bs = new BsHost(plan, kernels, command);
        InetSocketAddress address = bs.listen(Addresses.loopback(0));
        for (List<Integer> share : shares) {
            ues.add(new UeHost(
                    new UeHost.Request(address, share, layout.streamed(), Duration.ofSeconds(60)), kernels, command));
        }
    }

    public BsHost bs() {
        return bs;
    }

    /** Returns the summary. */
    public JsonNode run(ResultFolder folder, LongConsumer progress) {
        for (UeHost ue : ues) {
            Thread thread = new Thread(() -> play(ue), "ue-host");
            thread.setDaemon(true);
            thread.start();
        }
        JsonNode summary = bs.run(folder, progress);
        RuntimeException failure = crash.get();
        if (failure != null) {
            throw failure;
        }
        return summary;
    }

    /** A host that ends before the run has begun would leave the BS waiting for ever. */
    private void play(UeHost ue) {
        try {
            SessionEnd end = ue.run();
            if (end.reason() == Goodbye.Reason.REASON_UNSUPPORTED_CONFIGURATION) {
                throw new RunFailure("a UE host gave up: " + end.describe());
            }
        } catch (RuntimeException e) {
            crash.compareAndSet(null, e);
            bs.stop();
        }
    }

    @Override
    public void close() {
        bs.close();
        ues.forEach(UeHost::close);
    }
}
