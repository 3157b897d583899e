package dataswitch.node;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithTetra;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoreTest extends WithTetra {
    private static final String STORING = "applications.fleet.gateways { $A = ${udp}, $B = ${tcp} { %s } }";

    @Test
    void telegramsWaitOnDiskForADestinationThatIsAwayAndKeepTheirOrder() {
        rig.configure(STORING.formatted("store-and-forward = 1h"));
        Peer sender = rig.udp("127.0.0.2", rig.a());
        Peer live = rig.tcp("127.0.0.4", rig.b());
        for (int i = 0; i < 50; i++) sender.send("<127.0.0.3 $B>" + i);
        sender.send("<127.0.0.4 $B>");
        live.expect("<127.0.0.2 $A>");
        rig.awaitMetric(it -> it.sum("dataswitch_telegrams_stored", "gateway=" + rig.b()), 50);
        rig.metrics().assertLedgerBalances();
        Peer late = rig.tcp("127.0.0.3", rig.b());
        for (int i = 0; i < 50; i++) late.expect("<127.0.0.2 $A>" + i);
        rig.awaitMetric(it -> it.sum("dataswitch_store_used_bytes"), 0);
        assertThat(rig.metrics().dropped(rig.b())).isZero();
    }

    @Test
    void aStoredTelegramExpires() {
        rig.configure(STORING.formatted("store-and-forward = 2s"));
        rig.udp("127.0.0.2", rig.a()).send("<127.0.0.3 $B>x");
        rig.awaitDropped(rig.b(), "expired", 1);
        rig.awaitMetric(it -> it.sum("dataswitch_store_used_bytes"), 0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"store.max-size = 1100 | | store-full", " | , queue.max-count = 4 | queue-full"})
    void pastALimitTheNewestAreDropped(String node, String gateway, String reason) {
        rig.configure(Objects.toString(node, "") + "\n"
                + STORING.formatted("store-and-forward = 1h" + Objects.toString(gateway, "")));
        Peer sender = rig.udp("127.0.0.2", rig.a());
        for (int i = 0; i < 10; i++) sender.send("<127.0.0.3 $B>" + i);
        rig.awaitDropped(rig.b(), reason, 6);
        Peer late = rig.tcp("127.0.0.3", rig.b());
        for (int i = 0; i < 4; i++) late.expect("<127.0.0.2 $A>" + i);
        rig.awaitMetric(it -> it.sum("dataswitch_store_used_bytes"), 0);
    }

    @Test
    void aRadioThatIsOffIsTriedUntilItReportsReceipt() throws Exception {
        Air air = tetra.air(null);
        tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
        Peer application = tetra.configure(tetra.pei("radio", ""), "pi = 220, max-size = 30, store-and-forward = 1h");
        air.switchOff("7001");
        application.send("<7001 $B>first");
        application.send("<7001 $B>" + "refused for good: too long");
        application.send("<7001 $B>last");
        Rig.eventually(() -> assertThat(tetra.stage("failed")).isGreaterThan(1));
        air.switchOn("7001");
        tetra.expectShown("1000 -> 7001: text \"first\"", "1000 -> 7001: text \"last\"");
        rig.awaitDropped(rig.b(), "send-failed", 1);
        rig.awaitMetric(it -> it.sum("dataswitch_store_used_bytes"), 0);
    }
}
