package dataswitch.streams.tcp;

import dataswitch.config.GatewaySettings;
import dataswitch.config.transport.ip.IpSettings;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.Arrival;
import dataswitch.streams.Departure;
import dataswitch.streams.net.ListeningChannel;
import dataswitch.streams.net.LoopTasks;
import dataswitch.streams.net.SocketResources;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.apache.pekko.Done;
import org.apache.pekko.NotUsed;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;

/**
 * One partition of a gateway's TCP listener, and its outgoing connections. All share one event loop, so their state
 * needs no locks.
 */
public final class TcpChannel implements ListeningChannel {
    static final int BACKLOG = 4096;

    private final LoopTasks tasks;
    private final Acceptor acceptor;
    private final Dialer dialer;

    private TcpChannel(EventLoop loop, Acceptor acceptor, Dialer dialer) {
        this.tasks = new LoopTasks(loop, acceptor::fail);
        this.acceptor = acceptor;
        this.dialer = dialer;
    }

    /** Returns one channel for each partition. */
    public static List<ListeningChannel> bind(
            Endpoint endpoint, GatewaySettings gateway, IpSettings ip, SocketResources resources) throws IOException {
        OpenConnections connections = new OpenConnections();
        return TcpListeners.bind(
                        endpoint,
                        resources.loops(),
                        server -> new Acceptor(server, gateway, ip.tcp(), connections, resources))
                .stream()
                .<ListeningChannel>map(acceptor -> new TcpChannel(
                        acceptor.loop(),
                        acceptor,
                        new Dialer(acceptor.loop(), endpoint.host(), ip, resources, acceptor::fail)))
                .toList();
    }

    @Override
    public void configure(GatewaySettings gateway, IpSettings ip) {
        tasks.execute(() -> {
            acceptor.configure(gateway, ip.tcp());
            dialer.configure(ip);
        });
    }

    @Override
    public Source<List<Arrival>, NotUsed> arrivals() {
        return acceptor.arrivals();
    }

    @Override
    public Sink<List<Departure>, CompletionStage<Done>> departures() {
        return Flow.<List<Departure>>create()
                .mapAsync(1, dialer::send)
                .toMat(Sink.ignore(), (unused, pulled) -> pulled.thenCompose(done -> dialer.whenIdle()));
    }

    @Override
    public int window() {
        return 1;
    }

    @Override
    public void stopListening(Duration timeout, Consumer<Subscriber> tooLate) {
        acceptor.stop(timeout);
    }

    @Override
    public CompletionStage<Done> close() {
        tasks.execute(dialer::abort);
        return acceptor.close();
    }
}
