package dataswitch.actors.subscriber;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.Fixtures;
import dataswitch.actors.TelegramTracking;
import dataswitch.actors.telegram.Telegram;
import dataswitch.config.GatewaySettings;
import dataswitch.config.read.SettingsReader;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.streams.ReadBudget;
import dataswitch.streams.net.EventLoops;
import dataswitch.streams.net.SocketResources;
import dataswitch.streams.udp.UdpChannel;
import dataswitch.streams.udp.UdpChannels;
import java.net.DatagramSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** When a telegram leaves without its queue. The sockets are real; the shard only records what is asked of it. */
@EnabledOnOs(OS.LINUX)
class DirectDeliveryTest {
    private static final IpAddress LOOPBACK = IpAddress.parse("127.0.0.1").orElseThrow();

    private final EventLoops loops = EventLoops.fastest(1);
    private final TelegramTracking tracking = Fixtures.tracking();
    private final Outbox outbox = Outbox.batching(1);
    private final RecordingShard shard = new RecordingShard();
    private final List<String> enqueued = new ArrayList<>();
    private volatile boolean hasLease = true;
    private final QueueRegistry registry =
            new QueueRegistry(tracking.events(), tracking.ledger(), new MemoryBudget(1 << 20), () -> hasLease, () -> 0);

    /** Each telegram that is enqueued is noted with how many had been delivered by then. */
    private final DirectDelivery<RecordingShard> direct = registry.newDirectDelivery(
            (unused, telegram) -> enqueued.add(telegram.body().text(UTF_8) + " after " + delivered()));

    private UdpChannel channel;
    private DatagramSocket receiver;

    private static final class RecordingShard implements DestinationShard {
        boolean isOpen = true;
        int timesLocked;

        @Override
        public String name() {
            return "ip.1";
        }

        @Override
        public boolean isOpen() {
            return isOpen;
        }

        @Override
        public void runIfOpen(Runnable action) {
            timesLocked++;
        }
    }

    @BeforeEach
    void open(@TempDir Path folder) throws Exception {
        GatewaySettings gateway = SettingsReader.read(Files.writeString(folder.resolve("a.conf"), """
                dataswitch.applications.a.gateways.1 { service = udp, listen = "127.0.0.1", subscribers = "*" }"""))
                .gateways()
                .get(1);
        SocketResources resources =
                new SocketResources(loops, new ReadBudget(() -> 1 << 20), () -> 0, Fixtures::failOn);
        channel = (UdpChannel)
                UdpChannels.bind(new Endpoint(LOOPBACK, 0), resources).get(0);
        receiver = new DatagramSocket(0, LOOPBACK.toInetAddress());
        registry.deliverThrough(gateway, outbox, List.of(channel.socket()));
    }

    @AfterEach
    void close() {
        receiver.close();
        loops.close();
    }

    @Test
    void telegramsForAKnownDestinationTakeNoSharedLock() throws Exception {
        inBatch(() -> deliver("first"));

        synchronized (outbox) {
            inBatch(() -> IntStream.range(0, 1000).forEach(i -> deliver("more")));
        }

        assertThat(delivered()).isEqualTo(1001);
        assertThat(shard.timesLocked).isOne();
        assertThat(enqueued).isEmpty();
    }

    @Test
    void aTelegramThatMustWaitIsEnqueuedOnlyAfterTheEarlierOnesHaveLeft() throws Exception {
        inBatch(() -> {
            deliver("a");
            shard.isOpen = false;
            deliver("b");
            shard.isOpen = true;
            deliver("c");
            hasLease = false;
            deliver("d");
        });

        assertThat(enqueued).containsExactly("b after 1", "d after 2");
    }

    @Test
    void aTelegramNeverOvertakesOneThatWaitsForItsDestination() throws Exception {
        GatewayQueues queues = registry.queuesOf(1);
        SubscriberQueue queue = new SubscriberQueue(queues, LOOPBACK, shard.name());
        queues.queues().put(LOOPBACK, queue);
        queue.offer(telegram("waiting"), null);

        inBatch(() -> deliver("a"));
        queue.dropWaiting(DropReason.PURGED);
        inBatch(() -> deliver("b"));

        assertThat(enqueued).containsExactly("a after 0");
        assertThat(delivered()).isOne();
    }

    @Test
    void whatTheSocketDoesNotTakeIsEnqueuedInOrder() throws Exception {
        channel.close().toCompletableFuture().get(30, SECONDS);

        inBatch(() -> List.of("a", "b", "c").forEach(this::deliver));

        assertThat(enqueued).containsExactly("a after 0", "b after 0", "c after 0");
    }

    @Test
    void aThreadWithoutASocketEnqueues() {
        direct.inBatch(() -> deliver("a"));

        assertThat(enqueued).containsExactly("a after 0");
    }

    private void inBatch(Runnable work) throws Exception {
        loops.next().submit(() -> direct.inBatch(work)).get(30, SECONDS);
    }

    private void deliver(String body) {
        direct.deliver(shard, telegram(body));
    }

    private Telegram telegram(String body) {
        return Fixtures.telegram(new Address(LOOPBACK, 1), Bytes.utf8(body), 1)
                .withDeliveryPort(receiver.getLocalPort());
    }

    private long delivered() {
        return tracking.ledger().totals().delivered();
    }
}
