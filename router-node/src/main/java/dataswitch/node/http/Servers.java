package dataswitch.node.http;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.InvalidConfiguration;
import dataswitch.config.Listener;
import dataswitch.config.location.MlpListener;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.ConnectionContext;
import org.apache.pekko.http.javadsl.Http;
import org.apache.pekko.http.javadsl.ServerBuilder;
import org.apache.pekko.http.javadsl.server.Route;

/** Opens HTTP servers, which serve until the actor system stops. */
public final class Servers {
    private Servers() {}

    public static void bind(ActorSystem<?> system, Listener listener, Optional<MlpListener.Tls> tls, Route routes)
            throws InvalidConfiguration {
        ServerBuilder server = Http.get(system)
                .newServerAt(
                        listener.endpoint().host().toString(),
                        listener.endpoint().port());
        try {
            if (tls.isPresent()) server = server.enableHttps(ConnectionContext.httpsServer(context(tls.get())));
            server.bind(routes).toCompletableFuture().orTimeout(30, SECONDS).join();
        } catch (CompletionException | IOException | GeneralSecurityException e) {
            throw new InvalidConfiguration(listener.bindFault(e));
        }
    }

    private static SSLContext context(MlpListener.Tls tls) throws IOException, GeneralSecurityException {
        char[] password = tls.password().reveal().toCharArray();
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(KeyStore.getInstance(tls.keyStore().toFile(), password), password);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), null, null);
        return context;
    }
}
