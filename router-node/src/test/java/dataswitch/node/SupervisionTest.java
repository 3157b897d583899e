package dataswitch.node;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.gateway.GatewayActor;
import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.Done;
import org.apache.pekko.actor.Kill;
import org.apache.pekko.actor.PoisonPill;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A fault is injected into each kind of actor of a real node. It must be healed, or fail /alive. */
class SupervisionTest {
    private static final String FAILURES = "dataswitch_internal_failures_total";

    private final int adminPort = FreePorts.free();
    private final int gatewayId = FreePorts.free();
    private Node node;
    private IpPeer peer;

    @BeforeEach
    void start(@TempDir Path folder) throws Exception {
        node = Node.start(
                Files.writeString(folder.resolve("switch.conf"), """
                dataswitch {
                  admin.listen = "127.0.0.1:%s", data-dir = "%s", node.drain-time = 0s
                  applications.a.gateways.%s { service = udp, listen = "127.0.0.1", subscribers = "127.0.0.0/8" }
                }""".formatted(adminPort, folder, gatewayId)));
        peer = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", gatewayId));
        assertThatItRoutes();
    }

    @AfterEach
    void stop() throws IOException {
        peer.close();
        node.close();
    }

    @Test
    void aGatewayThatFailsOnABatchCountsThatAndGoesOn() throws IOException {
        CompletableFuture<Done> taken = new CompletableFuture<>();

        tell("/system/gateway-*", new GatewayActor.RouteBatch(null, taken));

        awaitFailures("gateway");
        assertThat(taken).succeedsWithin(Rig.TIMEOUT);
        assertThatItRoutes();
        assertThat(Http.get(adminPort, "/alive").status()).isEqualTo(200);
    }

    @Test
    void subscribersAndShardOwnersThatDieAreStartedAgain() throws IOException {
        awaitSubscribers(1); // A telegram that can leave at once is delivered before its actor has started.
        tell("/system/sharding/subscriber/*/*", Kill.getInstance());
        awaitSubscribers(0);

        assertThatItRoutes();
        Rig.eventually(() -> assertThat(Metrics.scrape(adminPort).sum("dataswitch_cluster_shards"))
                .isEqualTo(60));
        assertThat(Http.get(adminPort, "/alive").status()).isEqualTo(200);
    }

    @ParameterizedTest
    @CsvSource({
        "/system/gateway-*, gateway",
        "/system/peers, cluster",
        "/system/intercom, admin",
        "/system/sharding/subscriber, cluster"
    })
    void anActorThatCannotBeReplacedFailsAliveWhenItStops(String path, String component) {
        tell(path, PoisonPill.getInstance());

        awaitFailures(component);
        assertThat(Http.get(adminPort, "/alive").status()).isEqualTo(503);
    }

    private void tell(String path, Object message) {
        Adapter.toClassic(node.system()).actorSelection(path).tell(message, org.apache.pekko.actor.ActorRef.noSender());
    }

    private void awaitSubscribers(int count) {
        Rig.eventually(() -> assertThat(Metrics.scrape(adminPort).sum("dataswitch_subscribers"))
                .isEqualTo(count));
    }

    private void awaitFailures(String component) {
        Rig.eventually(() -> assertThat(Metrics.scrape(adminPort).sum(FAILURES, "component=" + component))
                .isPositive());
    }

    private void assertThatItRoutes() throws IOException {
        peer.send(Rig.endpoint("127.0.0.1", gatewayId), Bytes.utf8("<127.0.0.2 " + gatewayId + ">echo"));
        assertThat(peer.receive(Rig.TIMEOUT)).isPresent();
    }
}
