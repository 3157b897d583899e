package dataswitch.actors.cluster;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.Fixtures;
import dataswitch.actors.TelegramTracking;
import dataswitch.actors.subscriber.MemoryBudget;
import dataswitch.actors.subscriber.QueueRegistry;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** One node's batches to another, over a network that loses and duplicates messages at random. */
class PeerTest {
    @Property(seed = "1", tries = 200)
    void everyTelegramIsTakenOnceAndInOrder(@ForAll long seed) {
        Random random = new Random(seed);
        TelegramTracking tracking = Fixtures.tracking();
        MemoryBudget budget = new MemoryBudget(1 << 30);
        ShardTable shards = new ShardTable(
                new InTransitAccounting(
                        new QueueRegistry(tracking.events(), tracking.ledger(), budget, () -> true, () -> 0),
                        tracking.events(),
                        tracking.ledger(),
                        budget.newShare()),
                () -> {},
                () -> {});

        Address address = new Address(IpAddress.v4(1), 1);
        String shard = ShardNames.of(1, address.subscriber());
        List<PeerMessage> network = new ArrayList<>();
        Peer receiver = new Peer(2, "receiver", network::add, 0);
        Peer sender = new Peer(1, "sender", network::add, 0);
        List<Integer> taken = new ArrayList<>();

        for (int step = 0; step < 20_000 && taken.size() < 200; step++) {
            long nowNs = MILLISECONDS.toNanos(200L * step);
            if (step < 200) {
                shards.route(Fixtures.telegram(address, Bytes.EMPTY, 0).withDeliveryPort(step), null);
            }
            receiver.onMessage(new PeerMessage.Status(
                    2, 0, OptionalLong.empty(), List.of(new PeerMessage.OwnedShard(shard, 0, true)), List.of(), null));
            receiver.sendBatch(1, shards, nowNs);
            receiver.repeatIfDue(nowNs);
            if (network.isEmpty()) continue;
            int index = random.nextInt(network.size());
            PeerMessage message = random.nextInt(4) == 0 ? network.get(index) : network.remove(index);
            if (random.nextInt(4) == 0) continue;
            if (message instanceof PeerMessage.Ack ack) receiver.onMessage(ack);
            if (message instanceof PeerMessage.Batch batch) {
                sender.onMessage(batch, fresh -> {
                    boolean refuses = random.nextInt(4) == 0;
                    if (!refuses) {
                        fresh.shardBatches().get(0).telegrams().forEach(item -> taken.add(item.deliveryPort()));
                    }
                    return CompletableFuture.completedFuture(new PeerMessage.Ack(
                            2, fresh.sequence(), refuses ? List.of(shard) : List.of(), random.nextInt(3000)));
                });
            }
        }
        assertThat(taken).isEqualTo(IntStream.range(0, 200).boxed().toList());
    }
}
