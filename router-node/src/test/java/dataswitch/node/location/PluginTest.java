package dataswitch.node.location;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.Http;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.VendorJar;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import dataswitch.protocol.location.LocationHandler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class PluginTest {
    @RegisterExtension
    static Rig rig = new Rig();

    private static final String SERVICES = "META-INF/services/" + LocationHandler.class.getName();
    private static final String UNRULY = """
            import dataswitch.protocol.location.*;
            public class Unruly implements LocationHandler {
              public String name() { return "unruly"; }
              public Reading read(dataswitch.protocol.Bytes telegram, java.time.Instant arrived) {
                if (telegram.at(0) == 't') throw new StackOverflowError();
                if (telegram.at(0) == 'n') return null;
                if (telegram.at(0) == 'r') {
                  var replies = java.util.Collections.nCopies(17, telegram);
                  return new Reading.Unreadable("too many", replies);
                }
                if (telegram.at(0) == 'h') new java.util.concurrent.CompletableFuture<>().join();
                return new TrackingRecord().read(telegram, arrived);
              }
            }""";

    @TempDir
    Path folder;

    private String settings(String handler) {
        return """
                plugins = "%s"
                applications.fleet {
                  gateways { $A = ${udp} { handler = %s }, $B = ${udp} { source-header = off } }
                  routes = [{ from = "* $A", to = "127.0.0.3 $B" }]
                }""".formatted(folder, handler);
    }

    @Test
    void theExampleIsBuiltLoadedAndUsed() throws IOException {
        VendorJar.build(VendorJar.EXAMPLES.resolve("handler"), folder);
        rig.configure(settings("compact, message-type = 12, handler-time = 20s"));
        Peer dispatch = rig.udp("127.0.0.3", rig.b());
        rig.udp("127.0.0.2", rig.a()).send(Bytes.hex("03 69A411A4 FDFA5878 011924A8 31 50"));
        dispatch.expect("127.0.0.2,12,20260301,101500,-33.92500,18.42500,49.0,T,80");
        assertThat(rig.tryToConfigure(settings("compakt")).orElseThrow()).contains("Did you mean \"compact\"?");
    }

    private static final String LOGIN = "login, handler-time = 20s, reply-to = sender-port, handler-settings ";

    @Test
    void trackersLogInAndAreAcknowledged() throws IOException {
        VendorJar.build(VendorJar.EXAMPLES.resolve("session-handler"), folder);
        rig.configure(settings(LOGIN + "{ password = opensesame, interval-seconds = 30 }"));
        Peer dispatch = rig.udp("127.0.0.3", rig.b());
        Peer van = rig.peer(Service.UDP, Rig.endpoint("127.0.0.2", rig.c()), rig.a());
        Peer behindTheSameNat = rig.peer(Service.UDP, Rig.endpoint("127.0.0.2", rig.d()), rig.a());

        van.send("LOGIN V1 opensesame");
        behindTheSameNat.send("POS 1 2 2");
        van.expect("WELCOME 30");
        behindTheSameNat.expect("LOGIN");
        rig.configure(settings(LOGIN + "{ password = opensesame, interval-seconds = 30 }, message-type = 5"));
        van.send("POS 7 1.5 2.5");
        van.expect("ACK 7");
        assertThat(dispatch.receiveText()).matches("V1,5,\\d{8},\\d{6},1.50000,2.50000,0.0,N");

        rig.configure(settings(LOGIN + "{ password = another-one }"));
        van.send("POS 8 1.5 2.5");
        van.expect("LOGIN");
        rig.awaitMetric(it -> it.copied(rig.a()), 4);
        rig.awaitDropped(rig.a(), "malformed", 2);
        // The four replies, and the login, which had nowhere to go.
        rig.awaitMetric(it -> it.delivered(rig.a()), 5);
        Rig.eventually(() -> assertThat(Http.get(rig.adminPort(), rig.fill("/api/v1/journal?gateway=$A"))
                        .json()
                        .findValuesAsText("step"))
                .filteredOn("made"::equals)
                .hasSize(4));
    }

    @Test
    void aHandlersSettingsAreChecked() throws IOException {
        VendorJar.build(VendorJar.EXAMPLES.resolve("session-handler"), folder);
        Map.of(
                        LOGIN + "{}",
                        "handler-settings has no password",
                        LOGIN + "{ password = zq1 }",
                        "password is not valid: it has fewer than 8 characters",
                        LOGIN + "{ password = zq345678, interval-seconds = 0 }",
                        "not a whole number from 1 to 3600",
                        LOGIN + "{ password = zq345678, interval-second = 5 }",
                        "Did you mean \"interval-seconds\"?",
                        "nmea, handler-settings.a = 1",
                        "handler-settings has no effect here")
                .forEach((handler, fault) -> assertThat(
                                rig.tryToConfigure(settings(handler)).orElseThrow())
                        .contains(fault)
                        .doesNotContain("zq1", "zq345678"));
    }

    @Test
    void aHandlerThatThrowsOrHangsLosesOnlyThatTelegram() throws IOException {
        Files.createDirectories(folder.resolve(SERVICES).getParent());
        Files.writeString(folder.resolve(SERVICES), "Unruly");
        Files.writeString(folder.resolve("Unruly.java"), UNRULY);
        VendorJar.build(folder, folder);
        rig.configure(settings("unruly, handler-time = 3s"));
        Peer dispatch = rig.udp("127.0.0.3", rig.b());
        Peer unit = rig.udp("127.0.0.2", rig.a());
        String record = "V1,1,20260301,101500,1.00000,1.00000,0.0,T";
        Stream.of("hang", "throw", "null", "replies", record).forEach(unit::send);
        dispatch.send("<127.0.0.3 $B>meanwhile");
        dispatch.expect("meanwhile", record);
        rig.awaitDropped(rig.a(), "handler-failed", 4);
    }

    @Test
    void aBrokenJarIsNamed() throws IOException {
        Files.writeString(folder.resolve("broken.jar"), "not a jar");
        assertThat(rig.tryToConfigure(settings("lip")).orElseThrow()).contains("broken.jar cannot be loaded");
    }
}
