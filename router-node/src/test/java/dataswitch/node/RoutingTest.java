package dataswitch.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dataswitch.config.error.SourceLocation;
import dataswitch.config.value.Listener;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoutingTest {
    @RegisterExtension
    static Rig rig = new Rig();

    @ParameterizedTest
    @CsvSource({"UDP,UDP", "UDP,TCP", "TCP,UDP", "TCP,TCP"})
    void aReplyThatKeepsTheHeaderReachesTheSender(Service first, Service second) {
        rig.gateways("$A = ${%s}, $B = ${%s}".formatted(first, second));
        Peer asker = rig.peer(first, Rig.endpoint("127.0.0.2", rig.a()), rig.a());
        Peer answerer = rig.peer(second, Rig.endpoint("127.0.0.3", rig.b()), rig.b());
        asker.send("<127.0.0.3 $B>where?");
        answerer.expect("<127.0.0.2 $A>where?");
        answerer.send("<127.0.0.2 $A>here");
        asker.expect("<127.0.0.3 $B>here");
    }

    @Test
    void deliveriesLeaveFromTheGatewaysOwnPort() {
        rig.gateways("$A = ${udp}, $B = ${udp}");
        Peer receiver = rig.udp("127.0.0.3", rig.b());
        rig.udp("127.0.0.2", rig.a()).send("<127.0.0.3 $B>x");
        assertThat(receiver.receive().from()).isEqualTo(Rig.endpoint("127.0.0.1", rig.b()));
    }

    @Test
    void everyByteValuePassesUnchanged() {
        rig.gateways("$A = ${udp}, $B = ${tcp}");
        byte[] all = new byte[256];
        for (int i = 0; i < all.length; i++) all[i] = (byte) i;
        Peer receiver = rig.tcp("127.0.0.3", rig.b());
        rig.udp("127.0.0.2", rig.a()).send(rig.bytes("<127.0.0.3 $B>").concat(Bytes.wrap(all)));
        receiver.expect(rig.bytes("<127.0.0.2 $A>").concat(Bytes.wrap(all)));
    }

    @Test
    void eachDestinationOfOverlappingRoutesGetsOneCopy() {
        rig.application("""
                gateways { $A = ${udp}, $B = ${udp}, $C = ${tcp} }
                routes = [
                  { from = "* $A", to = ["127.0.0.3 $B", "127.0.0.4 $C"] }
                  { from = "127.0.0.2 $A", to = ["127.0.0.3 $B", "127.0.0.5 $B"] }
                  { from = "127.0.0.9 $A", to = ["127.0.0.6 $B"] }
                ]""");
        List<Peer> receivers =
                List.of(rig.udp("127.0.0.3", rig.b()), rig.tcp("127.0.0.4", rig.c()), rig.udp("127.0.0.5", rig.b()));
        Peer sender = rig.udp("127.0.0.2", rig.a());
        sender.send("one");
        sender.send("two");
        receivers.forEach(receiver -> receiver.expect("<127.0.0.2 $A>one", "<127.0.0.2 $A>two"));
        rig.awaitMetric(it -> it.delivered(rig.b()) + it.delivered(rig.c()), 6);
        assertThat(rig.metrics().copied(rig.a())).isEqualTo(4);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<?xml version=\"1.0\"?><a/>",
                "<a href>",
                "<127.0.0.9  1>x",
                "<127.0.0.9 1",
                "<",
                " <127.0.0.9 1>"
            })
    void aMalformedHeaderIsTreatedAsBody(String telegram) {
        rig.application("gateways { $A = ${udp} }, routes = [{ from = \"* $A\", to = \"127.0.0.3 $A\" }]");
        Peer receiver = rig.udp("127.0.0.3", rig.a());
        rig.udp("127.0.0.2", rig.a()).send(telegram);
        receiver.expect("<127.0.0.2 $A>" + telegram);
    }

    @Test
    void aHeaderOverridesTheRoutes() {
        rig.application("gateways { $A = ${udp} }, routes = [{ from = \"* $A\", to = \"127.0.0.3 $A\" }]");
        Peer routed = rig.udp("127.0.0.3", rig.a());
        Peer named = rig.udp("127.0.0.4", rig.a());
        Peer sender = rig.udp("127.0.0.2", rig.a());
        sender.send("<127.0.0.4 $A>by header");
        sender.send("by route");
        named.expect("<127.0.0.2 $A>by header");
        routed.expect("<127.0.0.2 $A>by route");
    }

    @Test
    void theSourceHeaderCanBeLeftOut() {
        rig.gateways("$A = ${udp}, $B = ${udp} { source-header = off }");
        Peer receiver = rig.udp("127.0.0.3", rig.b());
        rig.udp("127.0.0.2", rig.a()).send("<127.0.0.3 $B>plain");
        receiver.expect("plain");
    }

    @Test
    void mayReachOpensOneDirectionOnly() {
        rig.configure("""
                applications.police { may-reach = [ambulance], gateways.$A = ${udp} }
                applications.ambulance.gateways.$B = ${udp}""");
        Peer police = rig.udp("127.0.0.2", rig.a());
        Peer ambulance = rig.udp("127.0.0.3", rig.b());
        police.send("<127.0.0.3 $B>come");
        ambulance.expect("<127.0.0.2 $A>come");
        ambulance.send("<127.0.0.2 $A>coming");
        rig.awaitDropped(rig.b(), "forbidden", 1);
        assertThat(rig.metrics().delivered(rig.a())).isZero();
    }

    @Test
    void aGatewayOnBothServicesDeliversByTheFirst() {
        rig.gateways("$A = ${udp} { service = [udp, tcp] }");
        Peer receiver = rig.udp("127.0.0.3", rig.a());
        rig.tcp("127.0.0.2", rig.a()).send("<127.0.0.3 $A>by tcp");
        receiver.expect("<127.0.0.2 $A>by tcp");
        rig.udp("127.0.0.2", rig.a()).send("<127.0.0.3 $A>by udp");
        receiver.expect("<127.0.0.2 $A>by udp");
    }

    @ParameterizedTest
    @EnumSource(names = {"UDP", "TCP"})
    void ipv4AndIpv6SubscribersReachEachOther(Service service) {
        Endpoint v6Peer = Rig.endpoint("::1", rig.b());
        assumeTrue(
                PortProbe.refusals(List.of(new Listener(service, v6Peer, new SourceLocation("test", 0))))
                        .isEmpty(),
                "no IPv6");
        rig.gateways("$A = ${udp}, $B { service = %s, listen = \"[::1]:$C\", subscribers = [\"::1/128\"] }"
                .formatted(service));
        Peer v4 = rig.udp("127.0.0.2", rig.a());
        Peer v6 = rig.peer(service, v6Peer, rig.c());
        v4.send("<0:0:0:0:0:0:0:1 $B>there");
        v6.expect("<127.0.0.2 $A>there");
        v6.send("<127.0.0.2 $A>back");
        v4.expect("<::1 $B>back");
    }

    @Test
    void aUnitBehindNatIsAnsweredAtThePortItLastUsed() {
        rig.gateways("$A = ${udp}, $B = ${udp} { reply-to = sender-port }");
        Peer dispatch = rig.udp("127.0.0.2", rig.a());
        Peer neverSent = rig.udp("127.0.0.3", rig.b());
        dispatch.send("<127.0.0.3 $B>at the identifier");
        neverSent.expect("<127.0.0.2 $A>at the identifier");
        for (int natPort : List.of(rig.c(), rig.d())) {
            Peer unit = rig.peer(Service.UDP, Rig.endpoint("127.0.0.3", natPort), rig.b());
            unit.send("<127.0.0.2 $A>position");
            dispatch.expect("<127.0.0.3 $B>position");
            dispatch.send("<127.0.0.3 $B>thanks");
            unit.expect("<127.0.0.2 $A>thanks");
        }
    }

    @Test
    void textIsConvertedOnArrivalAndOnDelivery() {
        rig.gateways("$A = ${udp}, $B = ${udp} { format = text, charset = ISO-8859-1 }");
        Peer modern = rig.udp("127.0.0.2", rig.a());
        Peer legacy = rig.udp("127.0.0.3", rig.b());
        modern.send("<127.0.0.3 $B>é");
        legacy.expect(rig.bytes("<127.0.0.2 $A>").concat(Bytes.hex("E9")));
        legacy.send(rig.bytes("<127.0.0.2 $A>").concat(Bytes.hex("FC")));
        modern.expect("<127.0.0.3 $B>ü");
        modern.send("<127.0.0.3 $B>€");
        rig.awaitDropped(rig.a(), "malformed", 1);
    }

    @Test
    void theLargestDatagramPassesWhole() {
        rig.gateways("$A = ${udp}");
        Peer receiver = rig.udp("127.0.0.3", rig.a());
        String body = "x".repeat(65_507 - rig.fill("<127.0.0.3 $A>").length());
        rig.udp("127.0.0.2", rig.a()).send("<127.0.0.3 $A>" + body);
        receiver.expect("<127.0.0.2 $A>" + body);
    }

    /**
     * Consecutive datagrams of equal size are sent by segmentation offload, and the others one by one. Neither kind may
     * overtake the other.
     */
    @ParameterizedTest
    @EnumSource(names = {"UDP", "TCP"})
    void aBurstOfMixedSizesKeepsItsOrder(Service service) {
        rig.gateways("$A = ${udp}, $B = ${%s}".formatted(service));
        Peer receiver = rig.peer(service, Rig.endpoint("127.0.0.3", rig.b()), rig.b());
        Peer sender = rig.udp("127.0.0.2", rig.a());
        List<String> bodies = IntStream.range(0, 120)
                .mapToObj(i -> i + "x".repeat(i / 7 % 3 * 20))
                .toList();
        for (int round = 0; round < 5; round++) {
            bodies.forEach(body -> sender.send("<127.0.0.3 $B>" + body));
            bodies.forEach(body -> receiver.expect("<127.0.0.2 $A>" + body));
        }
    }
}
