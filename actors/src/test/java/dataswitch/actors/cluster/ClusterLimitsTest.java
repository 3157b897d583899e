package dataswitch.actors.cluster;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.Fixtures;
import dataswitch.actors.TelegramTracking;
import dataswitch.actors.subscriber.MemoryBudget;
import dataswitch.actors.subscriber.QueueRegistry;
import dataswitch.actors.subscriber.ShardDrain;
import dataswitch.actors.telegram.Telegram;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class ClusterLimitsTest {
    private static final Address ADDRESS = new Address(IpAddress.v4(1), 1);
    private static final String SHARD = ShardNames.of(1, ADDRESS.subscriber());

    private final TelegramTracking tracking = Fixtures.tracking();
    private final MemoryBudget budget = new MemoryBudget(1 << 30);
    private final QueueRegistry queueRegistry =
            new QueueRegistry(tracking.events(), tracking.ledger(), budget, () -> true, () -> 0);
    private final InTransitAccounting inTransit =
            new InTransitAccounting(queueRegistry, tracking.events(), tracking.ledger(), budget.newShare());
    private final ShardTable shards = new ShardTable(inTransit, () -> {}, () -> {});

    @Test
    void gatewaysStopWhileOver16384TelegramsWaitForARespondingNode() {
        Telegram telegram = Fixtures.telegram(ADDRESS, Bytes.EMPTY, 0);
        PeerTransfer transfer = new PeerTransfer(1, shards, inTransit, budget, null, tracking.ids());
        Peer peer = new Peer(2, "slow", message -> {}, 0);
        peer.onMessage(new PeerMessage.Status(
                2, 0, OptionalLong.empty(), List.of(new PeerMessage.OwnedShard(SHARD, 0, true)), List.of(), null));
        AtomicInteger turns = new AtomicInteger();

        for (int i = 1; i <= 16_385; i++) {
            shards.route(telegram, null);
            transfer.sendBatches(List.of(peer), 0);
            transfer.whenRoom(turns::incrementAndGet);
        }
        assertThat(turns).hasValue(16_384);

        // Gateways do not wait for a node that has not answered for this long.
        transfer.sendBatches(List.of(peer), SECONDS.toNanos(2));
        assertThat(turns).hasValue(16_385);
    }

    @Test
    void aShardMovesAfter12SecondsEvenIfATelegramIsStillBeingSent() {
        ClusterHost stillSending = (ClusterHost) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {ClusterHost.class}, (self, method, args) -> false);
        ShardCloser closer = new ShardCloser(queueRegistry::drain, stillSending, Runnable::run, Fixtures::failOn);
        ShardHandOff handOff = new ShardHandOff(shards, closer, null, stillSending);
        shards.granted(SHARD);
        CompletableFuture<?> vacated = shards.release(SHARD).toCompletableFuture();

        handOff.advance(List.of(), true, 0);
        handOff.advance(List.of(), true, SECONDS.toNanos(12) - 1);
        assertThat(vacated).isNotDone();
        handOff.advance(List.of(), true, SECONDS.toNanos(12));
        assertThat(vacated).isDone();
    }

    @Test
    void theThreadThatCarriesHeartbeatsDoesNotScanTheQueuesOfAClosingShard() {
        ClusterHost idle = (ClusterHost) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {ClusterHost.class}, (self, method, args) -> true);
        List<String> scanned = new ArrayList<>();
        List<Runnable> worker = new ArrayList<>();
        Function<String, ShardDrain> scan = shard -> {
            scanned.add(shard);
            return queueRegistry.drain(shard);
        };
        ShardHandOff handOff =
                new ShardHandOff(shards, new ShardCloser(scan, idle, worker::add, Fixtures::failOn), null, idle);
        shards.granted(SHARD);
        CompletableFuture<?> released = shards.release(SHARD).toCompletableFuture();

        handOff.advance(List.of(), true, 0);
        handOff.advance(List.of(), true, 1);
        assertThat(scanned).isEmpty();
        assertThat(released).isNotDone();

        assertThat(worker).hasSize(1).first().satisfies(Runnable::run);
        handOff.advance(List.of(), true, 2);
        assertThat(scanned).containsExactly(SHARD);
        assertThat(released).isDone();
    }
}
