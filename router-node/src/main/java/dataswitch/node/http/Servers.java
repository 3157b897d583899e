package dataswitch.node.http;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.InvalidConfiguration;
import dataswitch.config.Listener;
import dataswitch.config.ServerTls;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.ConnectionContext;
import org.apache.pekko.http.javadsl.Http;
import org.apache.pekko.http.javadsl.ServerBuilder;
import org.apache.pekko.http.javadsl.server.Route;

/** Opens HTTP servers, which serve until the actor system stops. */
public final class Servers {
    private Servers() {}

    public static void bind(ActorSystem<?> system, Listener listener, Optional<ServerTls> tls, Route routes)
            throws InvalidConfiguration {
        ServerBuilder server = Http.get(system)
                .newServerAt(
                        listener.endpoint().host().toString(),
                        listener.endpoint().port());
        try {
            if (tls.isPresent()) {
                server = server.enableHttps(
                        ConnectionContext.httpsServer(tls.get().context()));
            }
            server.bind(routes).toCompletableFuture().orTimeout(30, SECONDS).join();
        } catch (CompletionException | IOException e) {
            throw new InvalidConfiguration(listener.bindFault(e));
        }
    }
}
