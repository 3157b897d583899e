package dataswitch.node.location;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.location.LocationHandler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class PluginTest {
    @RegisterExtension
    static Rig rig = new Rig();

    private static final Path ROOT = Path.of(System.getProperty("root.dir"));
    private static final String SERVICES = "META-INF/services/" + LocationHandler.class.getName();
    private static final String UNRULY = """
            import dataswitch.protocol.location.*;
            public class Unruly implements LocationHandler {
              public String name() { return "unruly"; }
              public Reading read(dataswitch.protocol.Bytes telegram, java.time.Instant arrived) {
                if (telegram.at(0) == 't') throw new StackOverflowError();
                if (telegram.at(0) == 'n') return null;
                if (telegram.at(0) == 'h') new java.util.concurrent.CompletableFuture<>().join();
                return new TrackingRecord().read(telegram, arrived);
              }
            }""";

    @TempDir
    Path folder;

    /** Builds the plugin as the manual tells a vendor to: against the protocol library alone. */
    private void build(Path sources, String source) throws IOException {
        Path classes = Files.createDirectories(folder.resolve("classes"));
        run(
                "javac",
                "-Xlint:all",
                "-Werror",
                "-cp",
                ROOT.resolve("protocol/target/classes").toString(),
                "-Xlint:-classfile",
                "-d",
                classes.toString(),
                sources.resolve(source).toString());
        run(
                "jar",
                "cf",
                folder.resolve("vendor.jar").toString(),
                "-C",
                classes.toString(),
                ".",
                "-C",
                sources.toString(),
                SERVICES);
    }

    private static void run(String tool, String... args) {
        assertThat(java.util.spi.ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, args))
                .isZero();
    }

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
        build(ROOT.resolve("docs/examples/handler"), "example/CompactHandler.java");
        rig.configure(settings("compact, message-type = 12, handler-time = 20s"));
        Peer dispatch = rig.udp("127.0.0.3", rig.b());
        rig.udp("127.0.0.2", rig.a()).send(Bytes.hex("03 69A411A4 FDFA5878 011924A8 31 50"));
        dispatch.expect("127.0.0.2,12,20260301,101500,-33.92500,18.42500,49.0,T,80");
        assertThat(rig.tryToConfigure(settings("compakt")).orElseThrow()).contains("Did you mean \"compact\"?");
    }

    @Test
    void aHandlerThatThrowsOrHangsLosesOnlyThatTelegram() throws IOException {
        Files.createDirectories(folder.resolve(SERVICES).getParent());
        Files.writeString(folder.resolve(SERVICES), "Unruly");
        Files.writeString(folder.resolve("Unruly.java"), UNRULY);
        build(folder, "Unruly.java");
        rig.configure(settings("unruly, handler-time = 3s"));
        Peer dispatch = rig.udp("127.0.0.3", rig.b());
        Peer unit = rig.udp("127.0.0.2", rig.a());
        String record = "V1,1,20260301,101500,1.00000,1.00000,0.0,T";
        Stream.of("hang", "throw", "null", record).forEach(unit::send);
        dispatch.send("<127.0.0.3 $B>meanwhile");
        dispatch.expect("meanwhile", record);
        rig.awaitDropped(rig.a(), "handler-failed", 3);
    }

    @Test
    void aBrokenJarIsNamed() throws IOException {
        Files.writeString(folder.resolve("broken.jar"), "not a jar");
        assertThat(rig.tryToConfigure(settings("lip")).orElseThrow()).contains("broken.jar cannot be loaded");
    }
}
