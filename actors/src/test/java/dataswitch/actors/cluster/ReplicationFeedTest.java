package dataswitch.actors.cluster;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.protocol.Bytes;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReplicationFeedTest {
    private final List<PeerMessage> network = new ArrayList<>();
    private final ReplicationFeed sender = new ReplicationFeed(network::add);
    private final ReplicationFeed receiver = new ReplicationFeed(network::add);
    private final List<Integer> received = new ArrayList<>();
    private final SplittableRandom random = new SplittableRandom(1);
    private long nowNs;

    private void turn(double loss) {
        sender.sendIfDue(1, () -> List.of(Bytes.bigEndian(-1, 4)).iterator(), nowNs += MILLISECONDS.toNanos(250));
        while (!network.isEmpty()) {
            PeerMessage message = network.remove(0);
            if (random.nextDouble() < loss) continue;
            if (message instanceof PeerMessage.ReplicationBatch replicated) {
                receiver.onMessage(2, replicated, item -> received.add(item.number(0, 4)));
            }
            if (message instanceof PeerMessage.ReplicationAck ack) sender.onMessage(ack);
        }
    }

    @Test
    void overALossyNetworkTheSnapshotAndEachItemArriveOnceAndInOrder() {
        turn(0.5);
        for (int i = 0; i < 1000; i++) {
            sender.add(Bytes.bigEndian(i, 4));
            turn(0.5);
        }
        for (int i = 0; i < 6; i++) turn(0);
        assertThat(received).isEqualTo(IntStream.range(-1, 1000).boxed().toList());
    }

    @Test
    void aPeerThatFallsTooFarBehindGetsANewSnapshot() {
        turn(0);
        for (int i = 0; i <= 100_000; i++) sender.add(Bytes.bigEndian(i, 4));
        turn(0);
        assertThat(received).containsExactly(-1, 100_000, -1);
    }

    @Test
    void oneTurnReadsOnlyOneBatchOfASnapshot() {
        AtomicInteger read = new AtomicInteger();
        Iterator<Bytes> huge = Stream.generate(() -> {
                    read.incrementAndGet();
                    return Bytes.wrap(new byte[64]);
                })
                .limit(1_000_000)
                .iterator();

        sender.sendIfDue(1, () -> huge, 0);
        sender.sendIfDue(1, () -> huge, 1);
        assertThat(read).as("items read before the ack").hasValue(4096);

        sender.onMessage(new PeerMessage.ReplicationAck(2, 1));
        sender.sendIfDue(1, () -> huge, 2);
        assertThat(read).hasValue(2 * 4096);
    }
}
