package csiloop.wire;

import csiloop.clock.WallClock;
import csiloop.v1.Envelope;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.AttributeKey;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One host's connections, and the one queue of their events. Each {@link Peer} bounds its share of the queue. */
public final class Network implements Connections, AutoCloseable {
    private static final AttributeKey<Peer> PEER = AttributeKey.valueOf("csiloop.peer");
    private static final int CONNECT_TIMEOUT_MS = 3000;

    /** Half the usual look-ahead, so that each side has a batch to work on while the other works on the next. */
    private static final int BATCH_FRAMES = 3;

    private final EventLoopGroup loop =
            new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("wire", true), NioIoHandler.newFactory());
    private final BlockingQueue<Event> events = new LinkedBlockingQueue<>();
    private final Map<Peer, Integer> unflushed = new LinkedHashMap<>();

    private final List<Channel> notYetAccepting = new ArrayList<>();
    private volatile @Nullable CaptureFile capture;
    private volatile @Nullable Tls serverTls;
    private volatile @Nullable Tls clientTls;
    private volatile boolean relaying;
    private volatile @Nullable Echo echo;
    private volatile @Nullable Strangers strangers;

    /** Makes later connections use TLS: with a server's settings those that are accepted, and else those that are dialled. */
    public void secure(Tls settings) {
        if (settings.isServer()) {
            serverTls = settings;
        } else {
            clientTls = settings;
        }
    }

    /** Heartbeats and unknown envelopes become events too, for a host that passes them on. */
    public void relay() {
        relaying = true;
    }

    /** Each accepted connection must say Hello in this time, and is held to a stranger's limits until {@link Peer#trust}. */
    public void guard(Duration helloTime) {
        strangers = new Strangers(helloTime);
    }

    /** Accepted connections may be for the bare echo. */
    public void serve(Echo tickets) {
        echo = tickets;
    }

    public Datagrams receiveDatagrams(InetSocketAddress address) throws IOException {
        return new Datagrams(loop, bootstrap -> bootstrap.bind(address));
    }

    public Datagrams sendDatagrams(InetSocketAddress address) throws IOException {
        return new Datagrams(loop, bootstrap -> bootstrap.connect(address));
    }

    /** Writes every connection to a new pcapng file. Call it before {@link #next}. */
    public void capture(Path file) {
        capture = new CaptureFile(file);
    }

    /** Returns the address that it really has. Connections wait for the first {@link #next}, so a capture misses none. */
    public InetSocketAddress listen(InetSocketAddress address) {
        ChannelFuture bound = new ServerBootstrap()
                .group(loop)
                .channelFactory((ChannelFactory<TcpChannel.Server>) TcpChannel.Server::new)
                .option(ChannelOption.AUTO_READ, false)
                .childOption(ChannelOption.TCP_NODELAY, true)
                .childHandler(initializer(address))
                .bind(address)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw Addresses.cannotListen(address, bound.cause());
        }
        notYetAccepting.add(bound.channel());
        return (InetSocketAddress) bound.channel().localAddress();
    }

    /** One attempt. */
    public Peer connect(InetSocketAddress address) throws IOException {
        ChannelFuture connected = new Bootstrap()
                .group(loop)
                .channelFactory((ChannelFactory<TcpChannel>) TcpChannel::new)
                .option(ChannelOption.TCP_NODELAY, true)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MS)
                .handler(initializer(address))
                .connect(address)
                .awaitUninterruptibly();
        if (!connected.isSuccess()) {
            Throwable cause = Objects.requireNonNullElse(connected.cause().getCause(), connected.cause());
            throw new IOException(cause.getMessage(), cause);
        }
        return connected.channel().attr(PEER).get();
    }

    /** Waking the peer costs more than a subframe's messages do. */
    @Override
    public void sendBatched(Peer peer, Envelope.Builder envelope) {
        peer.write(envelope);
        if (unflushed.merge(peer, 1, Integer::sum) == BATCH_FRAMES) {
            unflushed.remove(peer);
            peer.flush();
        }
    }

    /** An interrupt of the waiting thread counts as {@link Event.Stop}. */
    @Override
    public Optional<Event> next(Duration patience) {
        notYetAccepting.forEach(listener -> listener.config().setAutoRead(true));
        notYetAccepting.clear();
        checkCapture();
        if (events.isEmpty()) {
            unflushed.keySet().forEach(Peer::flush);
            unflushed.clear();
        }
        try {
            Event event = events.poll(patience.toNanos(), TimeUnit.NANOSECONDS);
            if (event instanceof Event.Received received) {
                received.peer().dequeued();
            } else if (event instanceof Event.Datagram datagram) {
                datagram.peer().dequeued();
            }
            return Optional.ofNullable(event);
        } catch (InterruptedException e) {
            return Optional.of(new Event.Stop());
        }
    }

    /** Throws once if the capture could not be written. */
    public void checkCapture() {
        if (capture != null) {
            capture.check();
        }
    }

    /** Queues {@link Event.Stop}, from any thread. */
    public void stop() {
        events.add(new Event.Stop());
    }

    /** Queues {@link Event.Wake}, from any thread. */
    public void wake() {
        events.add(new Event.Wake());
    }

    /** Sends what has been written, and closes every connection. */
    @Override
    public void close() {
        // The loop runs tasks in order, so once this one is done, all earlier writes have been handed to their sockets.
        loop.submit(() -> {}).awaitUninterruptibly();
        loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
        if (capture != null) {
            capture.close();
        }
    }

    private ChannelInitializer<TcpChannel> initializer(InetSocketAddress address) {
        return new ChannelInitializer<>() {
            @Override
            protected void initChannel(TcpChannel channel) {
                boolean accepted = channel.parent() != null;
                Tls tls = accepted ? serverTls : clientTls;
                if (echo != null && accepted) {
                    channel.pipeline().addLast(echo.gate(channel));
                }
                if (tls != null) {
                    channel.pipeline().addLast(tls.handler(channel, address));
                }
                if (capture != null) {
                    channel.pipeline().addLast(CaptureTap.onceConnected(capture));
                }
                boolean bare = tls == null && capture == null;
                Peer peer = new Peer(channel, bare ? channel.socket() : null, WallClock.SYSTEM, events::add);
                channel.attr(PEER).set(peer);
                if (relaying) {
                    peer.offerAll();
                }
                if (strangers != null && accepted) {
                    strangers.add(peer);
                }
            }
        };
    }
}
