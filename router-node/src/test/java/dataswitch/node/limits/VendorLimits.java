package dataswitch.node.limits;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.Rig;
import dataswitch.protocol.location.LocationHandler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** The limits on a vendor's handler that hangs, or reports too much. */
final class VendorLimits {
    private static final String SERVICES = "META-INF/services/" + LocationHandler.class.getName();
    private static final String HANDLER = """
            import dataswitch.protocol.location.*;
            public class Unruly implements LocationHandler {
                public String name() { return "unruly"; }
                public Reading read(dataswitch.protocol.Bytes telegram, java.time.Instant arrived) {
                    if (telegram.at(0) == 'h') new java.util.concurrent.CompletableFuture<>().join();
                    if (telegram.at(0) != 'm') return new Reading.Unreadable("no report");
                    var report = LocationReport.of(arrived, java.util.Optional.empty(), Reason.INTERVAL);
                    return new Reading.Reports(java.util.Collections.nCopies(4097, report));
                }
                public static class Stuck extends Unruly {
                    public Stuck() throws InterruptedException { new java.util.concurrent.Semaphore(0).acquire(); }
                }
            }""";

    static final Limit LOAD_TIME = new Limit(
            "Time to load a vendor's jar",
            node -> FileLimits.assertRefused(node, plugins(node, "Unruly$Stuck"), "did not start within 10 s"));

    static final List<Limit> ALL = List.of(
            new Limit("Call of a vendor's handler", VendorLimits::hangEveryCaller),
            new Limit("Telegrams that wait for a vendor's handler", VendorLimits::sendBehindAHangingCall));

    private VendorLimits() {}

    /** Returns the setting for a plugins folder whose only jar provides this class. */
    private static String plugins(SmallNode node, String provider) throws IOException {
        Path classes = node.file("classes");
        if (!Files.exists(classes)) {
            Files.createDirectories(classes.resolve(SERVICES).getParent());
            node.write("Unruly.java", HANDLER);
            Path library = Path.of(System.getProperty("root.dir"), "protocol", "target", "classes");
            run("javac", "-proc:none", "-cp", library, "-d", classes, node.file("Unruly.java"));
        }
        Files.writeString(classes.resolve(SERVICES), provider);
        Path folder = Files.createTempDirectory(node.file(""), "plugins");
        run("jar", "cf", folder.resolve("vendor.jar"), "-C", classes, ".");
        return "dataswitch.plugins = \"%s\"\n".formatted(folder);
    }

    private static void run(String tool, Object... args) {
        String[] words = Stream.of(args).map(String::valueOf).toArray(String[]::new);
        assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, words))
                .isZero();
    }

    private static void hangEveryCaller(SmallNode node) throws Exception {
        node.reload(plugins(node, "Unruly") + """
                dataswitch.applications.fleet.gateways {
                  $WORDY = ${udp} { handler = unruly, handler-time = 1h }
                  $HANGING = ${udp} { handler = unruly, handler-time = 50ms }
                }""");
        node.expectDrop("$WORDY", "handler-failed", () -> node.sendUdp("$WORDY", "many"));
        // A call that times out before it starts blocks no thread, so more than eight calls may be needed.
        Rig.eventually(() -> {
            int port = node.port("$HANGING");
            long dropped = node.metrics().dropped(port);
            long failed = node.metrics().dropped(port, "handler-failed");
            for (int i = 0; i < 8; i++) node.sendUdp("$HANGING", "hang");
            node.sendUdp("$HANGING", "quick");
            Rig.eventually(() -> assertThat(node.metrics().dropped(port)).isEqualTo(dropped + 9));
            assertThat(node.metrics().dropped(port, "handler-failed")).isEqualTo(failed + 9);
        });
    }

    private static void sendBehindAHangingCall(SmallNode node) throws Exception {
        node.reload(plugins(node, "Unruly") + """
                dataswitch.applications.fleet.gateways {
                  $BEHIND = ${tcp} { handler = unruly, handler-time = 1h, max-size = 1MiB }
                }""");
        node.expectDrop("$BEHIND", "queue-full", () -> {
            for (int i = 0; i < 20; i++) node.sendTcp("127.0.0.3", "$BEHIND", "h".repeat(1 << 20));
        });
        node.reload("");
    }
}
