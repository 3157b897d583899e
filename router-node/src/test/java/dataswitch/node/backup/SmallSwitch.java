package dataswitch.node.backup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.Node;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * A single node that a test starts and stops. It stores telegrams for TCP destinations, which are away until the test
 * opens them.
 */
final class SmallSwitch implements AutoCloseable {
    final int admin = FreePorts.free();
    final int udp;
    final int tcp;
    final Path folder;
    final Path file;
    private final IpPeer sender;
    private Node node;

    SmallSwitch(Path folder, String store) throws IOException {
        this(folder, store, FreePorts.free(), FreePorts.free());
    }

    private SmallSwitch(Path folder, String store, int udp, int tcp) throws IOException {
        this.folder = Files.createDirectories(folder);
        this.udp = udp;
        this.tcp = tcp;
        this.sender = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", 0));
        this.file = Files.writeString(
                folder.resolve("switch.conf"), """
        dataswitch {
          admin.listen = "127.0.0.1:%s", data-dir = "%s", node { drain-time = 0s, io-threads = 1 }
          applications.fleet {
            gateways.%s { service = udp, listen = "127.0.0.1", subscribers = "127.0.0.0/8" }
            gateways.%s { service = tcp, listen = "127.0.0.1", subscribers = "127.0.0.0/8", store-and-forward = 1h }
            gateways.%s { service = udp, listen = "127.0.0.1", subscribers = "*", handler = tracking }
            locations.history = 1d
          }
          %s
        }""".formatted(admin, folder.resolve("data"), udp, tcp, admin, store));
    }

    /** Another installation with the same gateways. */
    SmallSwitch replacement(Path otherFolder, String store) throws IOException {
        return new SmallSwitch(otherFolder, store, udp, tcp);
    }

    void start() throws InvalidConfiguration {
        node = Node.start(file);
        Rig.eventually(() -> assertThat(metrics().sum("dataswitch_store_up")).isOne());
    }

    void stop() {
        if (node != null) node.close();
        node = null;
    }

    Metrics metrics() {
        return Metrics.scrape(admin);
    }

    Operator api() {
        return new Operator(admin, "", text -> text);
    }

    void send(String host, String body) throws IOException {
        sender.send(Rig.endpoint("127.0.0.1", udp), Bytes.utf8("<" + host + " " + tcp + ">" + body));
    }

    void reportPosition() throws IOException {
        sender.send(Rig.endpoint("127.0.0.1", admin), Bytes.utf8("V1,1,20260301,101500,1.25,2,0,T"));
        Rig.eventually(() -> assertThat(
                        Http.get(admin, "/api/v1/radios/fleet/V1/history").json())
                .hasSize(1)
                .allMatch(JsonNode::isObject));
    }

    void awaitMetric(String name, long value) {
        Rig.eventually(() -> assertThat(metrics().sum(name)).as(name).isEqualTo(value));
    }

    IpPeer destination(String host) throws IOException {
        return IpPeer.open(Service.TCP, Rig.endpoint(host, tcp));
    }

    static String nextBody(IpPeer destination) throws IOException {
        return destination
                .receive(Rig.TIMEOUT)
                .orElseThrow()
                .telegram()
                .text(UTF_8)
                .replaceFirst("<.*?>", "");
    }

    CommandRun run(String... args) {
        return CommandRun.of(Stream.concat(Stream.of(args), Stream.of("--admin", String.valueOf(admin)))
                .toArray(String[]::new));
    }

    /** Returns the output of a command that must succeed. */
    String succeed(String... args) {
        CommandRun run = run(args);
        assertThat(run.exit()).as(run.err()).isZero();
        return run.out();
    }

    Path backUp(String name) {
        Path archive = folder.resolve(name);
        succeed("backup", archive.toString());
        return archive;
    }

    CommandRun restore(Path archive, String... options) {
        return CommandRun.of(
                Stream.concat(Stream.of("restore", "--config", file.toString(), archive.toString()), Stream.of(options))
                        .toArray(String[]::new));
    }

    @Override
    public void close() throws IOException {
        stop();
        sender.close();
    }
}
