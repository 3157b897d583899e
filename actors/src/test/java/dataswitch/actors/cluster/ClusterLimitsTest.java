package dataswitch.actors.cluster;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.routing.RoutingDecision;
import dataswitch.actors.subscriber.MemoryBudget;
import dataswitch.actors.subscriber.QueueRegistry;
import dataswitch.actors.trace.Tracer;
import dataswitch.config.GatewaySettings;
import dataswitch.config.read.SettingsReader;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClusterLimitsTest {
    private static final Address ADDRESS = new Address(IpAddress.v4(1), 1);
    private static final String SHARD = ShardNames.of(1, ADDRESS.subscriber());

    private final Ledger ledger = new Ledger(new PrometheusRegistry(), new Tracer(InstantSource.system()));
    private final MemoryBudget budget = new MemoryBudget(1 << 30);
    private final QueueRegistry queueRegistry = new QueueRegistry(ledger, budget, () -> true, () -> 0);
    private final InTransitAccounting inTransit = new InTransitAccounting(queueRegistry, ledger, budget.newShare());
    private final ShardTable shards = new ShardTable(inTransit, () -> {}, () -> {});

    @Test
    void gatewaysStopWhileOver16384TelegramsWaitForALivingNode(@TempDir Path folder) throws Exception {
        GatewaySettings gateway = SettingsReader.read(Files.writeString(folder.resolve("a.conf"), """
                dataswitch.applications.a.gateways.1 { service = udp, listen = "127.0.0.1", subscribers = "*" }"""))
                .gateways()
                .get(1);
        RoutingDecision.Deliver telegram =
                new RoutingDecision.Deliver(ADDRESS, gateway, ADDRESS.subscriber(), 1, Bytes.EMPTY, Bytes.EMPTY);
        PeerTransfer transfer = new PeerTransfer(1, shards, inTransit, budget, null);
        Peer peer = new Peer(2, "slow", message -> {}, 0);
        peer.onMessage(new PeerMessage.Status(
                2, 0, OptionalLong.empty(), List.of(new PeerMessage.OwnedShard(SHARD, 0, true)), List.of(), null));
        AtomicInteger turns = new AtomicInteger();

        for (int i = 1; i <= 16_385; i++) {
            shards.route(telegram, 0, null);
            transfer.sendBatches(List.of(peer), 0);
            transfer.whenRoom(turns::incrementAndGet);
        }
        assertThat(turns).hasValue(16_384);

        // A node that has not answered for this long holds nobody up.
        transfer.sendBatches(List.of(peer), SECONDS.toNanos(2));
        assertThat(turns).hasValue(16_385);
    }

    @Test
    void aShardMovesAfter12SecondsEvenIfATelegramIsStillBeingSent() {
        ClusterHost stillSending = (ClusterHost) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {ClusterHost.class}, (self, method, args) -> false);
        ShardHandOff handOff = new ShardHandOff(shards, queueRegistry, null, stillSending);
        shards.granted(SHARD);
        CompletableFuture<?> vacated = shards.release(SHARD).toCompletableFuture();

        handOff.advance(List.of(), true, 0);
        handOff.advance(List.of(), true, SECONDS.toNanos(12) - 1);
        assertThat(vacated).isNotDone();
        handOff.advance(List.of(), true, SECONDS.toNanos(12));
        assertThat(vacated).isDone();
    }
}
