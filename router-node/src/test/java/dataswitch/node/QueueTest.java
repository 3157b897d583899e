package dataswitch.node;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * In these tests a TCP peer that does not read stalls its queue: the switch waits for the peer to close, up to the long
 * quiet time.
 */
class QueueTest {
    @RegisterExtension
    static Rig rig = new Rig();

    private static final String SLOW = "$A = ${udp}, $B = ${tcp} { quiet-time = 1h, %s }";

    @Test
    void aStalledDestinationDelaysNoOtherAndCatchesUpInOrder() {
        rig.gateways(SLOW.formatted(""));
        Peer sender = rig.udp("127.0.0.2", rig.a());
        Peer stalled = rig.tcp("127.0.0.3", rig.b());
        Peer live = rig.tcp("127.0.0.4", rig.b());
        for (int i = 0; i < 50; i++) {
            sender.send("<127.0.0.3 $B>" + i);
            sender.send("<127.0.0.5 $B>nobody listens");
            sender.send("<127.0.0.4 $B>" + i);
            live.expect("<127.0.0.2 $A>" + i);
        }
        rig.awaitMetric(it -> it.queued(rig.b()), 50);
        for (int i = 0; i < 50; i++) stalled.expect("<127.0.0.2 $A>" + i);
        rig.awaitDropped(rig.b(), "send-failed", 50);
    }

    @ParameterizedTest
    @ValueSource(strings = {"queue.max-count = 3", "queue.max-bytes = 60"})
    void aFullQueueRefusesTheNewest(String limit) {
        rig.gateways(SLOW.formatted(limit));
        Peer sender = rig.udp("127.0.0.2", rig.a());
        Peer stalled = rig.tcp("127.0.0.3", rig.b());
        for (int i = 0; i < 10; i++) sender.send("<127.0.0.3 $B>" + i);
        rig.awaitDropped(rig.b(), "queue-full", 7);
        stalled.expect("<127.0.0.2 $A>0", "<127.0.0.2 $A>1", "<127.0.0.2 $A>2");
    }

    @Test
    void aTelegramExpiresWhileItsDestinationIsStillStalled() {
        rig.gateways(SLOW.formatted(""));
        Peer sender = rig.udp("127.0.0.2", rig.a());
        Peer stalled = rig.tcp("127.0.0.3", rig.b());
        sender.send("<127.0.0.3 $B>under way");
        rig.awaitMetric(it -> it.queued(rig.b()), 1);
        rig.gateways(SLOW.formatted("queue.max-age = 100ms"));
        sender.send("<127.0.0.3 $B>too late");
        rig.awaitDropped(rig.b(), "expired", 1);
        stalled.expect("<127.0.0.2 $A>under way");
    }

    @Test
    void aFloodForAStalledDestinationLeavesMemoryForTheOthers() {
        rig.configure("node.memory = 1MiB, applications.fleet.gateways { " + SLOW.formatted("") + " }");
        Peer sender = rig.udp("127.0.0.2", rig.a());
        rig.tcp("127.0.0.3", rig.b());
        Peer live = rig.tcp("127.0.0.4", rig.b());
        for (int i = 0; i < 1000; i++) {
            sender.send("<127.0.0.3 $B>" + "x".repeat(1000));
            if (i % 20 != 19) continue;
            sender.send("<127.0.0.4 $B>" + i);
            live.expect("<127.0.0.2 $A>" + i);
        }
        Metrics metrics = rig.metrics();
        assertThat(metrics.dropped(rig.b(), "queue-full")).isGreaterThan(600);
        assertThat(metrics.sum("dataswitch_queue_memory_used_bytes"))
                .isBetween(100_000L, metrics.sum("dataswitch_queue_memory_limit_bytes"));
    }

    @Test
    void moreDestinationsThanFitInMemoryAreAllServed() {
        rig.configure("node.memory = 1MiB, applications.fleet.gateways { $A = ${udp} }");
        Peer sender = rig.udp("127.0.0.2", rig.a());
        for (int i = 0; i < 3000; i++) {
            sender.send("<127.1.%s.%s $A>x".formatted(i / 250, 1 + i % 250));
            if (i % 50 == 49) rig.awaitMetric(it -> it.delivered(rig.a()), i + 1);
        }
        Rig.eventually(
                () -> assertThat(rig.metrics().sum("dataswitch_subscribers")).isBetween(1L, 256L));
    }

    @Test
    void aSubscriberIsPassivatedOnlyWhenEmpty() {
        rig.configure("node.idle-time = 1ms, applications.fleet.gateways { " + SLOW.formatted("") + " }");
        Peer sender = rig.udp("127.0.0.2", rig.a());
        Peer stalled = rig.tcp("127.0.0.3", rig.b());
        for (int i = 0; i < 3; i++) sender.send("<127.0.0.3 $B>" + i);
        sender.send("<127.0.0.2 $A>to myself");
        sender.expect("<127.0.0.2 $A>to myself");
        rig.awaitMetric(it -> it.sum("dataswitch_subscribers"), 1);
        stalled.expect("<127.0.0.2 $A>0", "<127.0.0.2 $A>1", "<127.0.0.2 $A>2");
        rig.awaitMetric(it -> it.sum("dataswitch_subscribers"), 0);
        sender.send("<127.0.0.3 $B>again");
        stalled.expect("<127.0.0.2 $A>again");
    }

    @Test
    void underOverloadEveryDatagramIsInTheLedgerOrInTheKernelsCount() {
        rig.configure("node.memory = 1MiB, applications.fleet.gateways { $A = ${udp} { receive-buffer = 4KiB } }");
        Peer sender = rig.udp("127.0.0.2", rig.a());
        int sent = 50_000;
        for (int i = 0; i < sent; i++) sender.send("<127.1.%s.%s $A>x".formatted(i / 250 % 250, 1 + i % 250));
        String gateway = "gateway=" + rig.a();
        rig.awaitMetric(it -> it.received(rig.a()) + it.sum("dataswitch_udp_kernel_dropped_total", gateway), sent);
        assertThat(rig.metrics().sum("dataswitch_udp_kernel_dropped_total", gateway))
                .isPositive();
        rig.awaitMetric(it -> it.queued(rig.a()), 0);
        sender.send("<127.0.0.2 $A>still switching");
        sender.expect("<127.0.0.2 $A>still switching");
    }

    @Test
    void manyUnreachableDestinationsLeaveConnectionsAndMemoryForTheReachable() {
        rig.configure(
                "node.memory = 1MiB, applications.fleet.gateways { " + SLOW.formatted("max-deliveries = 8") + " }");
        Peer sender = rig.udp("127.0.0.2", rig.a());
        Peer live = rig.tcp("127.0.0.4", rig.b());
        sender.send("<127.0.0.4 $B>before");
        live.expect("<127.0.0.2 $A>before");
        rig.awaitMetric(it -> it.delivered(rig.b()), 1);
        stall(sender, 150);
        assertThat(rig.metrics().dropped(rig.b(), "queue-full")).isPositive();
        sender.send("<127.0.0.4 $B>after");
        live.expect("<127.0.0.2 $A>after");
    }

    @Test
    void aBudgetReducedBelowTheQueuedBytesStopsNoGateway() {
        rig.gateways(SLOW.formatted(""));
        Peer sender = rig.udp("127.0.0.2", rig.a());
        stall(sender, 300);
        rig.configure("node.memory = 1MiB, applications.fleet.gateways { " + SLOW.formatted("") + " }");
        for (int i = 1; i <= 3; i++) {
            sender.send("no route");
            rig.awaitDropped(rig.a(), "no-route", i);
        }
    }

    private static void stall(Peer sender, int destinations) {
        long before = rig.metrics().received(rig.a());
        for (int i = 0; i < destinations; i++) {
            String host = "127.2.%s.%s".formatted(i / 250, 1 + i % 250);
            rig.tcp(host, rig.b());
            sender.send("<" + host + " $B>x");
        }
        rig.awaitMetric(it -> it.received(rig.a()), before + destinations);
    }
}
