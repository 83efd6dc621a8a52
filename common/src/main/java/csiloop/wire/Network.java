package csiloop.wire;

import csiloop.v1.Envelope;
import csiloop.v1.Goodbye;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.protobuf.ProtobufDecoder;
import io.netty.handler.codec.protobuf.ProtobufEncoder;
import io.netty.handler.codec.protobuf.ProtobufVarint32LengthFieldPrepender;
import io.netty.util.AttributeKey;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One host's connections, and the one queue of their events. Each {@link Peer} bounds its share of the queue. */
public final class Network implements AutoCloseable {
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
    private volatile @Nullable Tls tls;
    private volatile @Nullable Echo echo;
    private volatile @Nullable Duration helloWithin;

    /** Oldest first. Netty's thread owns it. */
    private final Set<Peer> strangers = new LinkedHashSet<>();

    /** Makes every later connection use TLS. */
    public void secure(Tls settings) {
        tls = settings;
    }

    /** Each accepted connection must say Hello in this time, and is held to a stranger's limits until {@link #trust}. */
    public void guard(Duration helloTime) {
        helloWithin = helloTime;
    }

    public void trust(Peer peer) {
        peer.trust();
        loop.execute(() -> strangers.remove(peer));
    }

    /** Accepted connections may be for the bare echo. */
    public void serve(Echo tickets) {
        echo = tickets;
    }

    public Datagrams receiveDatagrams(InetSocketAddress address) throws IOException {
        return Datagrams.bind(loop, address);
    }

    public Datagrams sendDatagrams(InetSocketAddress address) throws IOException {
        return Datagrams.connect(loop, address);
    }

    /** Writes every connection to a new pcapng file. Call it before {@link #next}. */
    public void capture(Path file) {
        capture = new CaptureFile(file);
    }

    /** Returns the address that it really has. Connections wait for the first {@link #next}, so a capture misses none. */
    public InetSocketAddress listen(InetSocketAddress address) {
        ChannelFuture bound = new ServerBootstrap()
                .group(loop)
                .channel(NioServerSocketChannel.class)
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
                .channel(NioSocketChannel.class)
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

    /**
     * Sends a frame together with the next few, or as soon as the host has to wait. Waking another thread costs more than
     * a subframe's messages do. Only the thread that calls {@link #next} may call this.
     */
    public void sendBatched(Peer peer, Envelope.Builder envelope) {
        peer.sendDirectly();
        peer.write(envelope);
        if (unflushed.merge(peer, 1, Integer::sum) == BATCH_FRAMES) {
            unflushed.remove(peer);
            peer.flush();
        }
    }

    /** The next event, if one comes in time. An interrupt of the waiting thread counts as {@link Event.Stop}. */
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

    static Peer equip(Channel channel, Consumer<Event> events) {
        channel.pipeline()
                .addLast(
                        new FrameDecoder(),
                        new ProtobufDecoder(Envelope.getDefaultInstance()),
                        new ProtobufVarint32LengthFieldPrepender(),
                        new ProtobufEncoder());
        return new Peer(channel, events);
    }

    private ChannelInitializer<Channel> initializer(InetSocketAddress address) {
        return new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel channel) {
                if (echo != null) {
                    channel.pipeline().addLast(echo.gate());
                }
                if (tls != null) {
                    channel.pipeline().addLast(tls.handler(channel, address));
                }
                if (capture != null) {
                    channel.pipeline().addLast(CaptureTap.onceConnected(capture));
                }
                Peer peer = equip(channel, events::add);
                channel.attr(PEER).set(peer);
                if (helloWithin != null) {
                    watch(peer, channel, helloWithin);
                }
            }
        };
    }

    /** The oldest gives way, so that idle connections cannot shut an honest host out. */
    private void watch(Peer peer, Channel channel, Duration helloTime) {
        peer.distrust();
        peer.expectWithin(helloTime, "Hello");
        strangers.add(peer);
        channel.closeFuture().addListener(closed -> strangers.remove(peer));
        if (strangers.size() > Protocol.MAX_STRANGERS) {
            Peer oldest = strangers.iterator().next();
            strangers.remove(oldest);
            oldest.fail(
                    Goodbye.Reason.REASON_OVERLOADED,
                    "more than " + Protocol.MAX_STRANGERS + " connections have not attached");
        }
    }
}
