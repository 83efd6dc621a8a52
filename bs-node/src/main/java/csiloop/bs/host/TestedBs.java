package csiloop.bs.host;

import com.google.protobuf.InvalidProtocolBufferException;
import csiloop.bs.RunPlan;
import csiloop.bs.results.TemporaryResults;
import csiloop.math.Kernels;
import csiloop.node.Product;
import csiloop.settings.InputException;
import csiloop.settings.RunFailure;
import csiloop.v1.Envelope;
import csiloop.v1.Goodbye;
import csiloop.v1.TestControl;
import csiloop.v1.TestControlAck;
import csiloop.v1.TestSetup;
import csiloop.wire.Addresses;
import csiloop.wire.Capabilities;
import csiloop.wire.Framer;
import csiloop.wire.Frames;
import csiloop.wire.Relay;
import csiloop.wire.SessionEnd;
import csiloop.wire.SocketServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.Socket;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A BS that takes its scenario from the tester. For each set-up it starts an ordinary {@link BsHost} and passes the bytes on,
 * so what is tested is the code of every other run.
 */
public final class TestedBs {
    private static final Logger LOG = LoggerFactory.getLogger("bs");
    private static final int FIRST_MESSAGE_TIMEOUT_MS = 60_000;

    private TestedBs() {}

    public static SocketServer serve(InetSocketAddress address, Kernels kernels) {
        return new SocketServer(address, tester -> serve(tester, kernels));
    }

    private static void serve(Socket tester, Kernels kernels) throws IOException {
        try {
            Envelope first = read(tester);
            SessionEnd.require(
                    first.hasTestControl(),
                    () -> "this BS was started with --test-control, and serves only csiloop conform");
            TestControl control = first.getTestControl();
            LOG.info("case {}", SessionEnd.printable(control.getCaseId()));
            Capabilities own = TestSetups.capabilities();
            send(
                    tester,
                    Envelope.newBuilder()
                            .setTestControlAck(TestControlAck.newBuilder()
                                    .addAllCodebooks(own.codebooks())
                                    .addAllReportModes(own.modes())
                                    .addAllFeatures(own.features())
                                    .setSoftware("csiloop " + Product.version())));
            if (control.hasSetup()) {
                run(plan(control.getSetup(), tester), kernels, tester);
            } else {
                read(tester);
            }
        } catch (SessionEnd end) {
            LOG.info("refused: {}", end.describe());
            send(tester, Envelope.newBuilder().setGoodbye(end.toGoodbye()));
        }
    }

    /** A set-up that it cannot follow is refused in answer to the Hello. */
    private static RunPlan plan(TestSetup setup, Socket tester) throws IOException, SessionEnd {
        try {
            return TestSetups.plan(setup);
        } catch (InputException e) {
            read(tester);
            throw SessionEnd.unsupported(SessionEnd.printable(RunFailure.describe(e)));
        }
    }

    private static void run(RunPlan plan, Kernels kernels, Socket tester) throws IOException {
        TemporaryResults results = TemporaryResults.claim(plan.yaml());
        BsHost host = new BsHost(plan, kernels, Optional.empty());
        InetSocketAddress address = host.listen(Addresses.loopback(0));
        CompletableFuture<Void> run = CompletableFuture.runAsync(
                () -> {
                    try (host) {
                        host.run(results.folder(), done -> {});
                    }
                },
                work -> new Thread(work, "bs").start());
        try (tester) {
            Relay.transparent().run(tester, address);
        } finally {
            host.stop();
            run.join();
            results.close();
        }
    }

    /** The next message that this version knows. */
    private static Envelope read(Socket tester) throws IOException, SessionEnd {
        tester.setSoTimeout(FIRST_MESSAGE_TIMEOUT_MS);
        try {
            Envelope envelope;
            do {
                envelope = Envelope.parseFrom(Framer.read(tester.getInputStream()));
            } while (envelope.getMessageCase() == Envelope.MessageCase.MESSAGE_NOT_SET);
            tester.setSoTimeout(0);
            return envelope;
        } catch (InvalidProtocolBufferException | ProtocolException e) {
            throw new SessionEnd(Goodbye.Reason.REASON_PROTOCOL_ERROR, "unreadable frame: " + e.getMessage());
        }
    }

    private static void send(Socket tester, Envelope.Builder envelope) throws IOException {
        tester.getOutputStream().write(Frames.of(envelope.build()));
    }
}
