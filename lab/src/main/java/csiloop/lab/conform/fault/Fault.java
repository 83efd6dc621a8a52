package csiloop.lab.conform.fault;

import csiloop.lab.conform.rig.Role;
import csiloop.settings.InputException;
import csiloop.wire.Addresses;
import csiloop.wire.Relay;
import csiloop.wire.SocketServer;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** One defect. The names of a BS's faults start with "bs-". */
public record Fault(String name, Flaw flaw, Supplier<Edit> edits) {
    /** Defects in handling the connection, which no edit of a message can show. */
    enum Flaw {
        NONE,
        WHOLE_FRAMES_ONLY,
        ONE_FRAME_PER_READ,
        STAYS_CONNECTED
    }

    static Fault of(String name, Edit edit) {
        return remembering(name, () -> edit);
    }

    /** For an edit with a memory of its own. */
    static Fault remembering(String name, Supplier<Edit> edits) {
        return new Fault(name, Flaw.NONE, edits);
    }

    public static List<Fault> all() {
        return Stream.of(UeFaults.all(), StatisticalFaults.all(), ofEitherRole(""), BsFaults.all(), ofEitherRole("bs-"))
                .flatMap(List::stream)
                .toList();
    }

    public static Fault named(String name) {
        return all().stream()
                .filter(fault -> fault.name.equals(name))
                .findFirst()
                .orElseThrow(
                        () -> new InputException("--fault: there is none called '" + name + "'; see --fault list"));
    }

    public Role role() {
        return name.startsWith("bs-") ? Role.BS : Role.UE;
    }

    /** Listens on loopback, and passes each connection on to the target: the tester for a UE, and else the BS. */
    public SocketServer relayTo(InetSocketAddress target) {
        return new SocketServer(Addresses.loopback(0), caller -> {
            Edit edit = edits.get();
            RelayState state = new RelayState();
            Relay.Filter fromNode = new FaultyDirection(flaw, edit, state, true);
            Relay.Filter toNode = new FaultyDirection(flaw, edit, state, false);
            Relay relay = role() == Role.UE ? new Relay(fromNode, toNode) : new Relay(toNode, fromNode);
            relay.run(caller, target);
        });
    }

    private static List<Fault> ofEitherRole(String prefix) {
        Supplier<Edit> none = () -> (message, state) -> List.of(message);
        return List.of(
                of(prefix + "reversed-bits", Edit.reports(ReportBits::reversed)),
                of(
                        prefix + "no-goodbye",
                        (message, state) -> message.hasGoodbye() && state.fromNode ? List.of() : List.of(message)),
                of(
                        prefix + "refuses-unknown",
                        (message, state) ->
                                List.of(message.getUnknownFields().asMap().isEmpty() ? message : Edit.UNEXPECTED)),
                new Fault(prefix + "whole-frames-only", Flaw.WHOLE_FRAMES_ONLY, none),
                new Fault(prefix + "one-frame-per-read", Flaw.ONE_FRAME_PER_READ, none),
                new Fault(prefix + "stays-connected", Flaw.STAYS_CONNECTED, none));
    }
}
