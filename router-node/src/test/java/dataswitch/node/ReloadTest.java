package dataswitch.node;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ReloadTest {
    @RegisterExtension
    static Rig rig = new Rig();

    @Test
    void reloadsUnderTrafficLoseNothingAndKeepTheOrder() {
        String settings = """
                gateways { $A = ${udp}, $B = ${udp} { listen = "127.0.0.1:%s", queue.max-count = %s }, %s }
                routes = [{ from = "* $A", to = "127.0.0.3 $B" }]""";
        rig.application(settings.formatted("$B", 1000, ""));
        Peer sender = rig.udp("127.0.0.2", rig.a());
        Peer receiver = rig.udp("127.0.0.3", rig.b());
        CompletableFuture<Void> reloads = CompletableFuture.runAsync(() -> {
            for (int i = 0; i < 30; i++) {
                rig.application(
                        settings.formatted(i % 2 == 0 ? "$D" : "$B", 2000 + i, i % 3 == 0 ? "$C = ${tcp}" : ""));
            }
        });
        int sent = 0;
        int heard = 0;
        while (!reloads.isDone() || heard < sent) {
            while (!reloads.isDone() && sent - heard < 100) sender.send(String.valueOf(sent++));
            receiver.expect("<127.0.0.2 $A>" + heard++);
        }
        reloads.join();
        assertThat(heard).isGreaterThan(100);
        rig.awaitMetric(it -> it.delivered(rig.b()), sent);
    }

    @Test
    void aChangedRouteTakesEffect() {
        String settings = "gateways { $A = ${udp} }, routes = [{ from = \"* $A\", to = \"%s $A\" }]";
        Peer sender = rig.udp("127.0.0.2", rig.a());
        for (String host : List.of("127.0.0.3", "127.0.0.4")) {
            Peer receiver = rig.udp(host, rig.a());
            rig.application(settings.formatted(host));
            sender.send("to " + host);
            receiver.expect("<127.0.0.2 $A>to " + host);
        }
    }

    @Test
    void aFaultyFileChangesNothing() {
        rig.gateways("$A = ${udp}");
        long refusedBefore = rig.metrics().sum("dataswitch_config_reloads_total", "result=refused");
        assertThat(rig.tryToConfigure("applications.fleet.gateways { $B = ${udp}, $C = ${udp} { ruoting = user } }")
                        .orElseThrow())
                .contains(rig.file() + ":10", "Did you mean \"routing\"?");
        assertStillOnlyA();
        assertThat(rig.metrics().sum("dataswitch_config_reloads_total", "result=refused"))
                .isEqualTo(refusedBefore + 1);
    }

    @Test
    void aPortInUseRefusesTheWholeFile() {
        rig.gateways("$A = ${udp}");
        rig.udp("127.0.0.1", rig.c());
        assertThat(rig.tryToConfigure("applications.fleet.gateways { $B = ${udp}, $C = ${udp} }")
                        .orElseThrow())
                .contains(rig.fill("udp 127.0.0.1:$C is in use"));
        assertStillOnlyA();
    }

    private static void assertStillOnlyA() {
        Peer peer = rig.udp("127.0.0.2", rig.a());
        peer.send("<127.0.0.2 $B>x");
        peer.send("<127.0.0.2 $A>still here");
        peer.expect("<127.0.0.2 $A>still here");
        rig.awaitDropped(rig.a(), "unknown-port", 1);
        rig.udp("127.0.0.1", rig.b()); // Would throw if the refused file had left its socket open.
    }

    @Test
    void aReloadDoesNotResetTheRateLimit() {
        String settings = "gateways { $A = ${udp} }, rate-limit { per-second = 0.001, burst = 1 }";
        rig.application(settings);
        Peer peer = rig.udp("127.0.0.2", rig.a());
        peer.send("<127.0.0.2 $A>1");
        peer.expect("<127.0.0.2 $A>1");
        rig.application(settings);
        peer.send("<127.0.0.2 $A>2");
        rig.awaitDropped(rig.a(), "rate-limited", 1);
    }

    @Test
    void aRemovedGatewayFirstDeliversItsQueuedTelegrams() {
        Peer stalled = stallFiveTelegrams();
        CompletableFuture<Void> removal = CompletableFuture.runAsync(() -> rig.gateways("$A = ${udp}"));
        rig.awaitMetric(it -> it.sum("dataswitch_gateway_listening", "gateway=" + rig.b()), 0);
        for (int i = 0; i < 5; i++) stalled.expect("<127.0.0.2 $A>" + i);
        removal.join();
        assertThat(rig.metrics().delivered(rig.b())).isEqualTo(5);
    }

    @Test
    void whatARemovedGatewayCannotDeliverInTimeIsCounted() {
        stallFiveTelegrams();
        rig.configure("node.drain-time = 1s, applications.fleet.gateways { $A = ${udp} }");
        assertThat(rig.metrics().dropped(rig.b(), "shutdown")).isEqualTo(4);
    }

    private static Peer stallFiveTelegrams() {
        rig.gateways("$A = ${udp}, $B = ${tcp} { quiet-time = 1h }");
        Peer stalled = rig.tcp("127.0.0.3", rig.b());
        Peer sender = rig.udp("127.0.0.2", rig.a());
        for (int i = 0; i < 5; i++) sender.send("<127.0.0.3 $B>" + i);
        rig.awaitMetric(it -> it.queued(rig.b()), 5);
        return stalled;
    }
}
