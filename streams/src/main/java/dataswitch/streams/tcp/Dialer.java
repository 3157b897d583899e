package dataswitch.streams.tcp;

import dataswitch.config.IpSettings;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.streams.Departure;
import dataswitch.streams.QuietLog;
import dataswitch.streams.net.Channels;
import dataswitch.streams.net.LinkResources;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.epoll.EpollChannelOption;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.Done;

/**
 * Makes a gateway's outgoing connections, up to its limit. Destinations whose last telegram failed may use only half
 * of them, so that a fleet gone dark cannot keep the living waiting. A destination has one telegram here at most.
 */
final class Dialer {
    private final EventLoop loop;
    private final IpAddress localHost;
    private final LinkResources resources;
    private final QuietLog log;
    private final Queue<Departure> waiting = new ArrayDeque<>();
    private final Queue<Departure> waitingSuspects = new ArrayDeque<>();
    private final Set<OutgoingTelegram> open = new HashSet<>();
    private final CompletableFuture<Done> idle = new CompletableFuture<>();
    private CompletableFuture<Done> taken = new CompletableFuture<>();
    private IpSettings.Tcp limits;
    private int openSuspects;
    private boolean dialling;
    private boolean finishing;
    private boolean aborted;

    Dialer(EventLoop loop, IpAddress localHost, IpSettings.Tcp limits, LinkResources resources) {
        this.loop = loop;
        this.localHost = localHost;
        this.limits = limits;
        this.resources = resources;
        this.log = new QuietLog(TcpLink.class, resources.clockNs());
    }

    void configure(IpSettings.Tcp newLimits) {
        limits = newLimits;
        dialWhatFits();
    }

    /** Completes when the batch is under way, suspects aside, and the dialer wants more. */
    CompletionStage<Done> send(List<Departure> batch) {
        CompletableFuture<Done> batchTaken = new CompletableFuture<>();
        Channels.onLoop(loop, () -> {
            taken = batchTaken;
            batch.forEach(departure -> (departure.followsFailure() ? waitingSuspects : waiting).add(departure));
            dialWhatFits();
        });
        return batchTaken;
    }

    /** For after the last batch. */
    CompletionStage<Done> whenIdle() {
        loop.execute(() -> {
            finishing = true;
            dialWhatFits();
        });
        return idle;
    }

    void abort() {
        aborted = true;
        List.copyOf(open).forEach(OutgoingTelegram::abort);
        dialWhatFits();
    }

    private void dialWhatFits() {
        if (dialling) return; // A connection that fails at once calls back in here.
        dialling = true;
        while (open.size() < limits.maxDeliveries()) {
            boolean suspect = !waitingSuspects.isEmpty() && openSuspects < Math.max(1, limits.maxDeliveries() / 2);
            Departure next = (suspect ? waitingSuspects : waiting).poll();
            if (next == null) break;
            dial(next, suspect);
        }
        dialling = false;
        if (waiting.isEmpty()) taken.complete(Done.done());
        if (finishing && open.isEmpty()) idle.complete(Done.done());
    }

    private void dial(Departure departure, boolean suspect) {
        if (aborted || departure.isExpired(resources.clockNs().getAsLong())) {
            departure.dropped(aborted ? DropReason.SHUTDOWN : DropReason.EXPIRED);
            return;
        }
        OutgoingTelegram telegram = new OutgoingTelegram(departure, limits, resources.clockNs(), log, ended -> {
            open.remove(ended);
            if (suspect) openSuspects--;
            dialWhatFits();
        });
        open.add(telegram);
        if (suspect) openSuspects++;
        telegram.start(connect(new Endpoint((IpAddress) departure.destination(), departure.port()), telegram));
    }

    /** Leaves from the gateway's address. Its port cannot be shared: each closed connection blocks it for a while. */
    private ChannelFuture connect(Endpoint remote, ChannelHandler handler) {
        Bootstrap bootstrap = new Bootstrap()
                .group(loop)
                .channelFactory(resources.loops().clientChannels(remote.host()))
                .disableResolver()
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, (int)
                        Math.min(limits.connectTimeout().toMillis(), Integer.MAX_VALUE))
                .handler(handler);
        if (localHost.isWildcard()) return bootstrap.connect(remote.toSocketAddress());
        // Otherwise bind would take a port for itself alone, and a busy gateway would run out of them.
        if (resources.loops().isEpoll()) bootstrap.option(EpollChannelOption.IP_BIND_ADDRESS_NO_PORT, true);
        return bootstrap.connect(remote.toSocketAddress(), new Endpoint(localHost, 0).toSocketAddress());
    }
}
