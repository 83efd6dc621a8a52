package csiloop.lab.conform.rig;

import csiloop.v1.Envelope;
import csiloop.v1.Goodbye;
import csiloop.v1.Hello;
import csiloop.v1.TestControl;
import csiloop.v1.TestControlAck;
import csiloop.v1.TestSetup;
import csiloop.wire.Addresses;
import csiloop.wire.Capabilities;
import csiloop.wire.SessionEnd;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The node under test, as the cases reach it: each session is a new connection, and perhaps a new start of the node. */
public final class TestedNode implements AutoCloseable {
    private static final Duration RETRY = Duration.ofMillis(20);

    private final Switchboard board;
    private final InetSocketAddress address;
    private final Launcher launcher;
    private final Duration patience;
    private final List<String> notes = new ArrayList<>();
    private Launcher.@Nullable Node node;
    private @Nullable Link link;

    /** A UE that has said Hello and got no answer yet. It serves the next case that applies to it. */
    private @Nullable Hello waiting;

    private @Nullable TestControlAck declared;
    private String caseId = "";
    private String software = "";

    /**
     * @param address where the tester listens for a UE, or where it finds a BS
     * @param patience how long a node may take to come up
     */
    public TestedNode(Switchboard board, InetSocketAddress address, Launcher launcher, Duration patience) {
        this.board = board;
        this.address = address;
        this.launcher = launcher;
        this.patience = patience;
    }

    /** Call it before each case. */
    public void begin(String id) {
        caseId = id;
        notes.clear();
    }

    /** Call it after each case. */
    public void end() {
        if (waiting == null) {
            close();
        }
    }

    public String caseId() {
        return caseId;
    }

    /** Adds a measured figure to the case's result. */
    public void note(String figure) {
        notes.add(figure);
    }

    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** What the node has called itself. */
    public String software() {
        return SessionEnd.printable(software);
    }

    /** The last that a node which the tester started has written. */
    public String output() {
        return node == null ? "" : node.output().get();
    }

    /** The Hello of the UE that the next session will have. */
    public Hello ueDeclaration() {
        if (waiting == null || link == null || !link.isOpen()) {
            Link ue = start("a UE to connect and say Hello", started -> board.caller(RETRY));
            waiting = opening(
                    () -> ue.expect("at the start", Envelope.MessageCase.HELLO).getHello());
            software = waiting.getSoftware();
        }
        return waiting;
    }

    /** A UE that has just said Hello, and declares all that is needed. */
    public Link acceptUe(Capabilities needed) {
        NotApplicable.unlessDeclared(Capabilities.of(ueDeclaration()), needed);
        waiting = null;
        return Objects.requireNonNull(link);
    }

    /** A BS that has taken the set-up, and waits for a Hello. */
    public Link connectBs(Capabilities needed, TestSetup setup) {
        TestControlAck declaration = bsDeclaration();
        NotApplicable.unlessDeclared(Capabilities.of(declaration), needed);
        Link bs = connect();
        // If no answer comes, the next case asks without a set-up, and so finds out whether the BS is still there.
        declared = null;
        control(bs, TestControl.newBuilder().setSetup(setup));
        declared = declaration;
        return bs;
    }

    /** It is asked for in a session of its own, and then remembered. */
    public TestControlAck bsDeclaration() {
        if (declared == null) {
            Link bs = connect();
            declared = opening(() -> control(bs, TestControl.newBuilder()));
            software = declared.getSoftware();
            bs.sayGoodbye(Goodbye.Reason.REASON_COMPLETE);
        }
        return declared;
    }

    @Override
    public void close() {
        waiting = null;
        if (link != null) {
            link.leave();
            link = null;
        }
        if (node != null) {
            node.stop().run();
            node = null;
        }
    }

    private static <T> T opening(Supplier<T> firstMessage) {
        try {
            return firstMessage.get();
        } catch (CaseFailure failure) {
            throw failure.asUnreached();
        }
    }

    private TestControlAck control(Link bs, TestControl.Builder control) {
        bs.send(Envelope.newBuilder().setTestControl(control.setCaseId(caseId)));
        return bs.expect("after the TestControl", Envelope.MessageCase.TEST_CONTROL_ACK)
                .getTestControlAck();
    }

    private Link connect() {
        return start("a BS to listen", started -> {
            try {
                return Optional.of(board.connect(started.address()));
            } catch (IOException notYet) {
                board.pumpUntil(() -> false, RETRY);
                return Optional.empty();
            }
        });
    }

    private Link start(String expected, Function<Launcher.Node, Optional<Link>> attempt) {
        close();
        Launcher.Node started = launcher.start(address);
        node = started;
        String place = "at " + Addresses.format(started.address());
        long endNs = System.nanoTime() + patience.toNanos();
        do {
            Optional<String> exit = started.exit().get();
            Optional<Link> reached = attempt.apply(started);
            if (reached.isPresent()) {
                link = reached.get();
                return link;
            }
            if (exit.isPresent()) {
                throw CaseFailure.of(place, expected, exit.get()).asUnreached();
            }
        } while (System.nanoTime() - endNs < 0);
        throw CaseFailure.silence(place, expected, patience).asUnreached();
    }
}
