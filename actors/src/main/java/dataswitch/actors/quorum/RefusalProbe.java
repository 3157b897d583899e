package dataswitch.actors.quorum;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.protocol.Endpoint;
import dataswitch.streams.connection.Connections;
import java.io.IOException;
import java.net.ConnectException;
import java.nio.channels.SocketChannel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;

/** Tries the cluster ports of seeds, to find those on which nothing listens. For one thread. */
final class RefusalProbe implements SeedQuorum.Probe, AutoCloseable {
    private static final long ROUND_NS = SECONDS.toNanos(1);

    private final Endpoint own;
    private final Map<String, SocketChannel> connecting = new HashMap<>();
    private final Map<String, Long> refusedNs = new HashMap<>();
    private OptionalLong roundStartNs = OptionalLong.empty();

    RefusalProbe(Endpoint own) {
        this.own = own;
    }

    /** A refusal gets the time at which its attempt began, since the process may have paused afterwards. */
    @Override
    public Map<String, Long> refusedNs(List<String> seeds, long nowNs) {
        long startNs = roundStartNs.orElse(nowNs - ROUND_NS);
        connecting.forEach((seed, channel) -> attempt(seed, startNs, channel::finishConnect));
        if (nowNs - startNs >= ROUND_NS) {
            close();
            roundStartNs = seeds.isEmpty() ? OptionalLong.empty() : OptionalLong.of(nowNs);
            seeds.forEach(seed -> attempt(seed, nowNs, () -> connect(seed)));
        }
        return refusedNs;
    }

    private void connect(String seed) throws IOException {
        SocketChannel channel = SocketChannel.open();
        connecting.put(seed, channel);
        channel.configureBlocking(false);
        channel.bind(new Endpoint(own.host(), 0).toSocketAddress());
        channel.connect(Endpoint.parse(seed, OptionalInt.empty()).toSocketAddress());
    }

    @FunctionalInterface
    private interface Step {
        void run() throws IOException;
    }

    private void attempt(String seed, long startNs, Step step) {
        try {
            step.run();
        } catch (ConnectException refused) {
            refusedNs.put(seed, startNs);
        } catch (IOException provesNothing) {
            // The seed may be running behind a broken network.
        }
    }

    @Override
    public void close() {
        connecting.values().forEach(Connections::close);
        connecting.clear();
    }
}
