package dataswitch.node.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import dataswitch.config.value.Listener;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Service;
import java.net.Socket;
import java.net.SocketException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.server.Directives;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** We assemble the HTTP servers ourselves, so this checks that Pekko's timeouts, shortened here, still apply. */
class ServerTimesTest {
    private final int port = FreePorts.free();
    private ActorSystem<Void> system;

    private void serveWithoutAnswering(String setting) throws InvalidConfiguration {
        system = ActorSystem.create(
                Behaviors.empty(),
                "times",
                ConfigFactory.load(ConfigFactory.parseString("pekko.http.server." + setting)));
        Servers.bind(
                system,
                new Listener(Service.TCP, Rig.endpoint("127.0.0.1", port), new SourceLocation("test", 0)),
                Optional.empty(),
                Directives.completeWithFuture(new CompletableFuture<HttpResponse>()));
    }

    @AfterEach
    void stop() {
        system.terminate();
        system.getWhenTerminated().toCompletableFuture().join();
    }

    @Test
    void aResponseThatIsOverdueBecomes503() throws InvalidConfiguration {
        serveWithoutAnswering("request-timeout = 100ms");

        assertThat(Http.get(port, "/").status()).isEqualTo(503);
    }

    @Test
    void aSilentConnectionEnds() throws Exception {
        serveWithoutAnswering("idle-timeout = 100ms");

        try (Socket silent = new Socket("127.0.0.1", port)) {
            silent.setSoTimeout((int) Rig.TIMEOUT.toMillis());
            assertThat(silent.getInputStream().read()).isEqualTo(-1);
        } catch (SocketException reset) {
            assertThat(reset).hasMessageContaining("reset");
        }
    }
}
