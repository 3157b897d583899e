package dataswitch.node.http;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.value.Listener;
import dataswitch.protocol.Endpoint;
import dataswitch.streams.ReadBudget;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.apache.pekko.Done;
import org.apache.pekko.NotUsed;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.Http;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.server.Route;
import org.apache.pekko.http.javadsl.settings.ServerSettings;
import org.apache.pekko.japi.Pair;
import org.apache.pekko.japi.function.Function;
import org.apache.pekko.stream.TLSClosing;
import org.apache.pekko.stream.TLSProtocol.SessionBytes;
import org.apache.pekko.stream.TLSProtocol.SslTlsInbound;
import org.apache.pekko.stream.TLSProtocol.SslTlsOutbound;
import org.apache.pekko.stream.javadsl.BidiFlow;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Keep;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.TLS;
import org.apache.pekko.stream.javadsl.TLSPlacebo;
import org.apache.pekko.stream.javadsl.Tcp;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;

/**
 * Opens HTTP servers, which run until the actor system stops. They are assembled from Pekko's layers, because Pekko's
 * ready-made server has no place for a {@link RequestMeter}.
 */
public final class Servers {
    /** The memory for all large request bodies that one listener holds at once. */
    private static final long BODY_BUDGET_BYTES = 16 << 20;

    private final ActorSystem<?> system;
    private final ServerSettings settings;
    private final @Nullable SSLContext tls;
    private final Function<HttpRequest, CompletionStage<HttpResponse>> routes;
    private final ReadBudget bodies = new ReadBudget(() -> BODY_BUDGET_BYTES);

    private Servers(ActorSystem<?> system, @Nullable SSLContext tls, Route routes) {
        this.system = system;
        this.settings = ServerSettings.create(system.classicSystem());
        this.tls = tls;
        this.routes = routes.handler(system);
    }

    /** Returns a stage that completes when the listener has ended, for whatever reason. */
    public static CompletionStage<Done> bind(
            ActorSystem<?> system, Listener listener, Optional<SSLContext> tls, Route routes)
            throws InvalidConfiguration {
        try {
            return new Servers(system, tls.orElse(null), routes).listen(listener.endpoint());
        } catch (CompletionException e) {
            throw new InvalidConfiguration(listener.bindError(e));
        }
    }

    private CompletionStage<Done> listen(Endpoint endpoint) {
        Optional<Duration> idleTime = Optional.of(settings.getTimeouts().idleTimeout())
                .filter(time -> time.isFinite())
                .map(time -> Duration.ofNanos(time.toNanos()));
        Pair<CompletionStage<Tcp.ServerBinding>, CompletionStage<Done>> running = Tcp.get(system)
                .bind(
                        endpoint.host().toString(),
                        endpoint.port(),
                        settings.getBacklog(),
                        settings.getSocketOptions(),
                        false,
                        idleTime)
                .mapAsyncUnordered(settings.getMaxConnections(), this::serve)
                .toMat(Sink.ignore(), Keep.both())
                .run(system);
        running.first().toCompletableFuture().orTimeout(30, SECONDS).join();
        return running.second();
    }

    /** Completes when the connection has ended. It never fails, because a failure would close the listener. */
    private CompletionStage<Done> serve(Tcp.IncomingConnection connection) {
        RequestMeter meter = new RequestMeter(bodies, System::nanoTime);
        Flow<SessionBytes, SslTlsInbound, NotUsed> metered = Flow.<SessionBytes>create()
                .mapConcat(Servers::pieces)
                .map(piece -> new SessionBytes(piece.session(), meter.pass(piece.bytes())))
                .filter(piece -> piece.bytes().nonEmpty())
                .<SslTlsInbound>map(piece -> piece);
        return Flow.<HttpRequest>create()
                .mapAsync(1, request -> meter.serve(() -> answer(request)))
                .watchTermination(Keep.right())
                .join(Http.get(system)
                        .serverLayer(settings, Optional.of(connection.remoteAddress()))
                        .atop(BidiFlow.fromFlows(Flow.<SslTlsOutbound>create(), metered))
                        .atop(encryption())
                        .join(connection.flow()))
                .run(system)
                .exceptionally(broken -> Done.done());
    }

    private static List<SessionBytes> pieces(SessionBytes read) {
        List<SessionBytes> pieces = new ArrayList<>();
        for (ByteString rest = read.bytes(); rest.nonEmpty(); rest = rest.drop(RequestMeter.PIECE_BYTES)) {
            pieces.add(new SessionBytes(read.session(), rest.take(RequestMeter.PIECE_BYTES)));
        }
        return pieces;
    }

    private CompletionStage<HttpResponse> answer(HttpRequest request) {
        try {
            // The HTTP layer does not know whether TLS is beneath it, so set the scheme here.
            return routes.apply(
                    tls == null ? request : request.withUri(request.getUri().scheme("https")));
        } catch (Exception e) {
            return CompletableFuture.failedStage(e);
        }
    }

    private BidiFlow<SslTlsOutbound, ByteString, ByteString, SessionBytes, NotUsed> encryption() {
        SSLContext context = tls;
        if (context == null) return BidiFlow.fromGraph(TLSPlacebo.getInstance());
        return BidiFlow.fromFlows(
                        Flow.<SslTlsOutbound>create(),
                        Flow.<SslTlsInbound>create().collectType(SessionBytes.class))
                .atop(TLS.create(() -> serverEngine(context), TLSClosing.eagerClose()));
    }

    private static SSLEngine serverEngine(SSLContext context) {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(false);
        return engine;
    }
}
