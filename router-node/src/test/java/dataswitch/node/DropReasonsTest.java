package dataswitch.node;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DropReasonsTest {
    @RegisterExtension
    static Rig rig = new Rig();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            malformed    | ''
            no-route     | no header
            unknown-port | <127.0.0.3 9>x
            unknown-port | <127.0.0.3 99999999999999>x
            bad-address  | <7034 $B>x
            bad-address  | <localhost $B>x
            bad-address  | <0.0.0.0 $D>x
            bad-address  | <::1 $D>x
            forbidden    | <127.0.0.4 $B>not a subscriber
            forbidden    | <127.0.0.3 $C>another application
            loop         | <127.0.0.1 $A>x
            too-long     | <127.0.0.3 $B>fourteen bytes!!
            """)
    void aBadTelegramCausesOneCountedDropAndNothingElse(String reason, String telegram) {
        rig.configure("""
                applications.fleet.gateways {
                  $A = ${udp}
                  $B = ${udp} { subscribers = ["127.0.0.3"], max-size = 32 }
                  $D = ${udp} { subscribers = ["*"] }
                }
                applications.other.gateways.$C = ${udp}""");
        Peer sender = rig.udp("127.0.0.2", rig.a());
        Peer receiver = rig.udp("127.0.0.3", rig.b());
        sender.send(telegram);
        sender.send("<127.0.0.3 $B>good");
        receiver.expect("<127.0.0.2 $A>good");
        rig.awaitDropped(rig.a(), reason, 1);
        assertThat(rig.metrics().dropped(rig.a())).isOne();
        // The sender is not told of the drop: this is the first telegram that the sender receives.
        receiver.send("<127.0.0.2 $A>reply");
        sender.expect("<127.0.0.3 $B>reply");
    }

    @Test
    void anUnlistedSenderIsRefusedOnBothServices() throws IOException {
        rig.gateways("$A = ${udp} { service = [udp, tcp], subscribers = [\"127.0.0.3\"] }");
        rig.udp("127.0.0.2", rig.a()).send("<127.0.0.3 $A>x");
        assertThat(rig.connect("127.0.0.2", rig.a()).getInputStream().read()).isEqualTo(-1);
        rig.awaitDropped(rig.a(), "unknown-source", 2);
    }

    @Test
    void aGatewayCanBeRestrictedToOneKindOfRouting() {
        rig.application("""
                gateways { $A = ${udp} { routing = user }, $B = ${udp} { routing = switch } }
                routes = [{ from = "* $B", to = "127.0.0.2 $A" }]""");
        Peer byHeader = rig.udp("127.0.0.2", rig.a());
        Peer byRoute = rig.udp("127.0.0.3", rig.b());
        byHeader.send("no header");
        byHeader.send("<127.0.0.3 $B>header");
        byRoute.send("<127.0.0.2 $A>header");
        byRoute.send("no header");
        byRoute.expect("<127.0.0.2 $A>header");
        byHeader.expect("<127.0.0.3 $B>no header");
        rig.awaitDropped(rig.a(), "malformed", 1);
        rig.awaitDropped(rig.b(), "forbidden", 1);
    }

    @Test
    void theSourceHeaderCountsAgainstTheSizeLimit() {
        rig.gateways("$A = ${udp}, $B = ${udp} { max-size = 30 }");
        Peer receiver = rig.udp("127.0.0.3", rig.b());
        Peer sender = rig.udp("127.100.100.100", rig.a());
        sender.send("<127.0.0.3 $B>12345678");
        sender.send("<127.0.0.3 $B>1234567");
        receiver.expect("<127.100.100.100 $A>1234567");
        rig.awaitDropped(rig.a(), "too-long", 1);
    }

    @Test
    void theAdminPortIsNoDestination() {
        rig.gateways("$A = ${udp}, %s = ${tcp} { listen = \"127.0.0.1:$B\" }".formatted(rig.adminPort()));
        rig.udp("127.0.0.2", rig.a()).send("<127.0.0.1 " + rig.adminPort() + ">GET /metrics");
        rig.awaitDropped(rig.a(), "loop", 1);
    }

    @Test
    void aSenderOverItsRateDoesNotUseUpItsApplicationsRate() {
        rig.application("""
                gateways { $A = ${udp} }
                rate-limit { per-second = 0.001, burst = 5 }
                sender-rate-limit { per-second = 0.001, burst = 3 }""");
        Peer receiver = rig.udp("127.0.0.9", rig.a());
        Peer noisy = rig.udp("127.0.0.2", rig.a());
        Peer quiet = rig.udp("127.0.0.3", rig.a());
        for (int i = 0; i < 20; i++) noisy.send("<127.0.0.9 $A>" + i);
        rig.awaitDropped(rig.a(), "rate-limited", 17);
        for (int i = 0; i < 3; i++) quiet.send("<127.0.0.9 $A>" + i);
        receiver.expect("<127.0.0.2 $A>0", "<127.0.0.2 $A>1", "<127.0.0.2 $A>2", "<127.0.0.3 $A>0", "<127.0.0.3 $A>1");
        rig.awaitDropped(rig.a(), "rate-limited", 18);
    }

    @Test
    void aTelegramThatFailedIsNotSentAgain() {
        rig.gateways("$A = ${udp}, $B = ${tcp}");
        Peer sender = rig.udp("127.0.0.2", rig.a());
        sender.send("<127.0.0.3 $B>nobody listens");
        rig.awaitDropped(rig.b(), "send-failed", 1);
        Peer receiver = rig.tcp("127.0.0.3", rig.b());
        sender.send("<127.0.0.3 $B>now somebody does");
        receiver.expect("<127.0.0.2 $A>now somebody does");
    }
}
