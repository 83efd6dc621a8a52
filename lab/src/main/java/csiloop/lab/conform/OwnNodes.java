package csiloop.lab.conform;

import csiloop.bs.host.TestedBs;
import csiloop.lab.conform.fault.Fault;
import csiloop.lab.conform.rig.Launcher;
import csiloop.lab.conform.rig.Role;
import csiloop.math.Kernels;
import csiloop.ue.host.UeHost;
import csiloop.wire.SocketServer;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Starts csiloop's own UE or BS in this process, perhaps behind a fault. The tester still meets it only on a socket. */
record OwnNodes(Role role, Optional<Fault> fault) implements Launcher {
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    @Override
    public Node start(InetSocketAddress address) {
        return role == Role.UE ? ue(address) : bs(address);
    }

    private Node ue(InetSocketAddress tester) {
        Optional<SocketServer> relay = fault.map(planted -> planted.relayTo(tester));
        UeHost host = new UeHost(
                new UeHost.Request(List.of(relay.map(SocketServer::address).orElse(tester)), List.of(), true, PATIENCE),
                Kernels.fastest(),
                Optional.empty());
        CompletableFuture<Void> session = CompletableFuture.runAsync(
                () -> {
                    try (host) {
                        host.run();
                    }
                },
                work -> new Thread(work, "ue").start());
        return new Node(tester, () -> {
            host.stop();
            session.join();
            relay.ifPresent(SocketServer::close);
        });
    }

    private Node bs(InetSocketAddress address) {
        SocketServer bs = TestedBs.serve(address, Kernels.fastest());
        Optional<SocketServer> relay = fault.map(planted -> planted.relayTo(bs.address()));
        return new Node(relay.orElse(bs).address(), () -> {
            relay.ifPresent(SocketServer::close);
            bs.close();
            bs.await();
        });
    }
}
