package dataswitch.streams.tcp;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.config.GatewaySettings;
import dataswitch.config.transport.ip.IpSettings;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.streams.Arrival;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.net.ChannelReadControl;
import dataswitch.streams.net.ListeningSocket;
import dataswitch.streams.net.LoopTasks;
import dataswitch.streams.net.SocketResources;
import io.netty.channel.ChannelException;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.Done;
import org.apache.pekko.NotUsed;
import org.apache.pekko.stream.javadsl.Source;
import org.jspecify.annotations.Nullable;

/**
 * Accepts incoming connections. At the gateway's limit it stops accepting, so that senders wait in the kernel's backlog
 * and lose nothing. A sender over its own limit is disconnected, or it could use up the gateway's limit.
 */
final class Acceptor {
    private static final int FIRST_READ_BYTES = 2048;

    private final ListeningSocket server;
    private final SocketResources resources;
    private final OpenConnections connections;
    private final ChannelReadControl readControl;
    private final LoopTasks tasks;
    private final RateLimitedLog log;
    private final Set<IncomingTelegram> open = new HashSet<>();
    private final Map<IpAddress, Integer> openBySender = new HashMap<>();
    private final ByteBuffer firstBytes = ByteBuffer.allocateDirect(FIRST_READ_BYTES);
    private GatewaySettings gateway;
    private IpSettings.Tcp limits;
    private boolean backingOff;
    private boolean stopping;
    private boolean stopped;

    Acceptor(
            ListeningSocket server,
            GatewaySettings gateway,
            IpSettings.Tcp limits,
            OpenConnections connections,
            SocketResources resources) {
        this.connections = connections;
        this.server = server;
        this.gateway = gateway;
        this.limits = limits;
        this.resources = resources;
        this.log = new RateLimitedLog(TcpChannel.class, resources.clockNs());
        this.readControl = new ChannelReadControl(server, resources, this::hasCapacity);
        this.tasks = new LoopTasks(server.loop(), readControl::fail);
        connections.whenRoom(() -> tasks.execute(readControl::update));
    }

    private boolean hasCapacity() {
        return !backingOff && connections.isBelow(connectionLimit());
    }

    private int connectionLimit() {
        // While stopping, accept the whole backlog. Closing would reset those connections, whose senders believe that
        // they have sent their telegrams.
        return limits.maxConnections() + (stopping ? TcpChannel.BACKLOG : 0);
    }

    /** While this holds, connections that have sent nothing must make room for those in the kernel's backlog. */
    boolean isCrowded(long nowNs) {
        return connections.isCrowded(
                limits.maxConnections(), nowNs, limits.quietTime().toNanos());
    }

    /** Keeps other partitions from taking the last free place during an accept. Call {@link #endAccept} after true. */
    boolean tryStartAccept() {
        if (connections.tryAdd(connectionLimit())) return true;
        readControl.update();
        return false;
    }

    void endAccept() {
        connections.remove(limits.maxConnections());
    }

    void configure(GatewaySettings newGateway, IpSettings.Tcp newLimits) {
        gateway = newGateway;
        limits = newLimits;
        readControl.update();
    }

    Source<List<Arrival>, NotUsed> arrivals() {
        return readControl.source();
    }

    /** {@code remote} is null if the connection has already been reset. */
    void onAccepted(AcceptedSocket connection, @Nullable InetSocketAddress remote) {
        readControl.markActive();
        try {
            if (remote == null) connection.close();
            else accept(connection, Endpoint.of(remote));
        } catch (RuntimeException fault) {
            resources.failures().onFailure(fault);
            connection.close();
        }
    }

    private void accept(AcceptedSocket connection, Endpoint sender) {
        if (!gateway.subscribers().contains(sender.host())) {
            refuse(connection, sender, DropReason.UNKNOWN_SOURCE);
        } else if (!stopping && openBySender.getOrDefault(sender.host(), 0) >= limits.maxConnectionsPerSender()) {
            refuse(connection, sender, DropReason.TOO_MANY_CONNECTIONS);
        } else {
            IncomingTelegram telegram =
                    new IncomingTelegram(connection, sender, gateway.maxSize(), limits, resources, this);
            open.add(telegram);
            connections.add();
            openBySender.merge(sender.host(), 1, Integer::sum);
            if (telegram.start(firstBytes)) readControl.update();
        }
    }

    private void refuse(AcceptedSocket connection, Endpoint sender, DropReason reason) {
        connection.close();
        readControl.add(List.of(new Arrival.Lost(sender.host(), reason)));
    }

    /** {@code arrival} is null for a connection that sent nothing, such as a load balancer's health check. */
    void onEnded(IncomingTelegram telegram, IpAddress sender, @Nullable Arrival arrival) {
        if (open.remove(telegram)) connections.remove(limits.maxConnections());
        openBySender.computeIfPresent(sender, (same, count) -> count == 1 ? null : count - 1);
        if (arrival != null) readControl.add(List.of(arrival));
        else readControl.update();
        if (stopped && open.isEmpty()) readControl.finish();
    }

    /** Usually the process has run out of file handles. Accepting again at once would only spin. */
    void onAcceptFailed(Throwable cause) {
        if (cause instanceof IOException || cause instanceof ChannelException) {
            log.warn(() -> "gateway " + gateway.id() + " cannot accept connections: " + cause.getMessage());
        } else {
            resources.failures().onFailure(cause);
        }
        backOff(true);
        tasks.after(MILLISECONDS.toNanos(100), () -> backOff(false));
    }

    private void backOff(boolean on) {
        backingOff = on;
        readControl.update();
    }

    EventLoop loop() {
        return server.loop();
    }

    /** See {@link ChannelReadControl#fail}. */
    void fail(Throwable cause) {
        readControl.fail(cause);
    }

    CompletionStage<Done> close() {
        return readControl.close();
    }

    void stop(Duration timeout) {
        long deadlineNs = resources.clockNs().getAsLong() + timeout.toNanos();
        tasks.execute(() -> {
            stopping = true;
            readControl.update();
        });
        readControl.stop(timeout, () -> {
            stopped = true;
            readControl.close();
            if (open.isEmpty()) readControl.finish();
            tasks.after(
                    deadlineNs - resources.clockNs().getAsLong(),
                    () -> List.copyOf(open).forEach(telegram -> telegram.drop(DropReason.SHUTDOWN)));
        });
    }
}
