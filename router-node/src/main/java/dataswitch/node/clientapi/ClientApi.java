package dataswitch.node.clientapi;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.LocationServer;
import dataswitch.actors.SwitchRuntime;
import dataswitch.actors.client.FreshPositions;
import dataswitch.actors.health.Component;
import dataswitch.actors.ledger.Gauges;
import dataswitch.config.client.ClientApiSettings;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.value.ServerTls;
import dataswitch.node.admin.ClusterAdminService;
import dataswitch.node.emergency.Emergencies;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Endpoint;
import dataswitch.streams.BoundedExecutors;
import dataswitch.streams.app.Problem;
import dataswitch.streams.net.EventLoops;
import dataswitch.streams.net.NettyFutures;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.ssl.SslHandler;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/**
 * The clients' address, which is open while some gateway has the service app.
 *
 * <p>It runs on Netty and the switch's own socket threads, and not on Pekko HTTP like the admin address. So a client's
 * telegram crosses the node without a hand-over between threads, and an idle connection takes only a few kilobytes.
 */
public final class ClientApi implements AutoCloseable {
    static final Reply OPENAPI =
            new Reply(200, "application/yaml", resource("/dataswitch/client-openapi.yaml"), null, Map.of());
    private static final int MAX_HEAD_BYTES = 8 << 10;

    /** A change of the settings that has been prepared, and can no longer fail. */
    public interface Change {
        void commit();

        void abandon();
    }

    private record Listening(Endpoint endpoint, Channel channel) {}

    private final EventLoops loops;
    private final Queries queries = new Queries();
    private final ClientConnections connections = new ClientConnections();
    private final ClientConnection.Shared shared;

    /** The arithmetic of a TLS handshake would hold telegrams up. Each connection has at most one such task. */
    private final ExecutorService handshakes = BoundedExecutors.bounded("dataswitch-client-tls", 1, 1_000_000);

    private volatile ServerTls.@Nullable Loaded tls;
    private @Nullable Listening listening;

    public ClientApi(
            SwitchRuntime runtime,
            ClusterAdminService cluster,
            Emergencies emergencies,
            EventLoops loops,
            PrometheusRegistry registry) {
        this.loops = loops;
        Gauges.register(
                registry,
                "dataswitch_client_connections",
                "Open connections of clients.",
                () -> connections.all().size());
        Gauges.register(registry, "dataswitch_client_streams", "Open WebSockets of clients.", connections::streamCount);
        GaugeWithCallback.builder()
                .name("dataswitch_client_listening")
                .help("1 for the address at which clients are served.")
                .labelNames("service", "address")
                .callback(out -> runtime.settings()
                        .clients()
                        .api()
                        .ifPresent(api ->
                                out.call(1, "tcp", api.listener().endpoint().toString())))
                .register(registry);
        LocationServer server = runtime.locationServer();
        List<ClientRoute> routes = Stream.of(
                        new TelegramRoutes(runtime.clientServer()).routes(),
                        new StateRoutes(cluster, queries).routes(),
                        new RadioRoutes(
                                        server.locations(),
                                        server.air(),
                                        new FreshPositions(server.locations(), server.air()),
                                        queries,
                                        emergencies)
                                .routes())
                .flatMap(List::stream)
                .toList();
        this.shared = new ClientConnection.Shared(
                runtime.clientServer(),
                routes,
                connections,
                runtime.clientServer()::countProblem,
                System::nanoTime,
                runtime.operations().failures().listenerFor(Component.CLIENTS));
    }

    private static Bytes resource(String path) {
        try (InputStream in = requireNonNull(ClientApi.class.getResourceAsStream(path))) {
            return Bytes.wrap(in.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public boolean isOpen() {
        return listening != null;
    }

    public Optional<Instant> certificateExpiry() {
        return Optional.ofNullable(tls).map(ServerTls.Loaded::expiry);
    }

    /** Every operation, as in {@code GET /v1/inbox}. */
    public List<String> operations() {
        return Stream.concat(
                        shared.routes().stream().map(route -> route.method() + " " + route.path()),
                        Stream.of("GET " + RequestHead.STREAM_PATH, "GET " + RequestHead.OPENAPI_PATH))
                .toList();
    }

    /**
     * Reads the key and opens the address, but accepts nothing there yet. For the thread that starts and reloads the
     * node.
     */
    public Change prepare(Optional<ClientApiSettings> wanted) throws InvalidConfiguration {
        ClientApiSettings api = wanted.orElse(null);
        try {
            ServerTls.Loaded key =
                    api == null || api.tls().isEmpty() ? null : api.tls().get().load();
            boolean stays = api != null
                    && listening != null
                    && listening.endpoint.equals(api.listener().endpoint());
            Listening next = api == null
                    ? null
                    : stays ? listening : listen(api.listener().endpoint());
            return new Change() {
                @Override
                public void commit() {
                    apply(api, key, next);
                }

                @Override
                public void abandon() {
                    if (next != null && !stays) NettyFutures.close(next.channel);
                }
            };
        } catch (IOException e) {
            throw new InvalidConfiguration(requireNonNull(api).listener().bindError(e));
        }
    }

    private void apply(@Nullable ClientApiSettings api, ServerTls.@Nullable Loaded key, @Nullable Listening next) {
        if (listening != null && (!listening.equals(next) || (tls == null) != (key == null))) {
            if (!listening.equals(next)) listening.channel.close().awaitUninterruptibly(2, SECONDS);
            connections.all().forEach(connection -> connection.end(Problems.STOPPING));
        }
        tls = key;
        listening = next;
        if (api == null || next == null) return;
        connections.setMaxCount(api.maxConnections());
        connections.all().forEach(ClientConnection::checkToken);
        next.channel.config().setAutoRead(true);
    }

    private Listening listen(Endpoint endpoint) throws IOException {
        return new Listening(
                endpoint,
                NettyFutures.bound(new ServerBootstrap()
                        .group(loops.group())
                        .channelFactory(loops.serverChannels(endpoint.host()))
                        .option(ChannelOption.SO_REUSEADDR, true)
                        .option(ChannelOption.AUTO_READ, false)
                        .childOption(ChannelOption.TCP_NODELAY, true)
                        .childHandler(new ChannelInitializer<>() {
                            @Override
                            protected void initChannel(Channel channel) {
                                serve(channel);
                            }
                        })
                        .bind(endpoint.toSocketAddress())));
    }

    private void serve(Channel channel) {
        ServerTls.Loaded key = tls;
        if (key != null) {
            SSLEngine engine = key.context().createSSLEngine();
            engine.setUseClientMode(false);
            channel.pipeline().addLast(new SslHandler(engine, handshakes));
        }
        ClientConnection connection = new ClientConnection(channel, shared);
        HttpSession session = new HttpSession(channel, connection);
        channel.pipeline()
                .addLast(new HttpServerCodec(new HttpDecoderConfig().setMaxHeaderSize(MAX_HEAD_BYTES)), session);
        if (!connections.tryAdd(connection)) {
            session.refuseAndClose(new Problem(
                    503, DropReason.TOO_MANY_CONNECTIONS.toString(), "This node has too many connections."));
        }
    }

    /** Ends what has taken too long. Call it about once a second. */
    public void tick() {
        long nowNs = shared.clockNs().getAsLong();
        connections.all().forEach(connection -> connection.checkDeadline(nowNs));
    }

    @Override
    public void close() {
        apply(null, null, null);
        queries.close();
        handshakes.shutdown();
    }
}
