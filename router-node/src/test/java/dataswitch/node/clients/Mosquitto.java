package dataswitch.node.clients;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.node.rig.AppClient;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.OpenApi;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.ServerKeys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Debian's Mosquitto on loopback, with its own tools as the clients. In a text, ' stands for ". */
final class Mosquitto implements AutoCloseable {
    private final Path folder;
    private final int port = FreePorts.free();
    private final List<LaunchedProcess> readers = new ArrayList<>();
    private LaunchedProcess broker;

    /** A persistent subscriber, which misses nothing while the broker restarts. */
    record Reader(String topic, LaunchedProcess process) {
        List<JsonNode> all() throws IOException {
            String output = process.output();
            return output.substring(0, output.lastIndexOf('\n') + 1)
                    .lines()
                    .filter(line -> line.startsWith("{"))
                    .map(AppClient::parse)
                    .toList();
        }

        /** Waits until exactly this many messages have come. */
        List<JsonNode> await(int count) throws IOException {
            Rig.eventually(() -> assertThat(all().size()).as(topic).isEqualTo(count));
            List<JsonNode> messages = all();
            if (topic.endsWith("/inbox")) messages.forEach(item -> OpenApi.CLIENTS.checkEvent("item", item));
            return messages;
        }
    }

    /** {@code more} follows the settings of an open listener, which the tools use. */
    Mosquitto(Path folder, String more) throws IOException {
        this.folder = folder;
        configure(more);
        start();
    }

    void configure(String more) throws IOException {
        // Started by root, the broker would otherwise change to a user who cannot read the folder.
        Files.writeString(folder.resolve("mosquitto.conf"), """
            per_listener_settings true
            user %s
            persistence true
            log_type all
            max_queued_messages 10000
            listener %s 127.0.0.1
            allow_anonymous true
            %s
            """.formatted(System.getProperty("user.name"), port, more));
    }

    /** Returns the settings of a listener with TLS and the login switch:{@code password}. */
    static String secureListener(Path folder, int port, ServerKeys keys, String password) throws Exception {
        char[] secret = "secret".toCharArray();
        byte[] key = KeyStore.getInstance(keys.store().toFile(), secret)
                .getKey("mykey", secret)
                .getEncoded();
        Files.writeString(
                folder.resolve("key.pem"),
                "-----BEGIN PRIVATE KEY-----\n" + Base64.getMimeEncoder().encodeToString(key)
                        + "\n-----END PRIVATE KEY-----\n");
        run(folder, List.of("mosquitto_passwd", "-c", "-b", "passwords", "switch", password));
        return Stream.of("127.0.0.1", "127.0.0.2")
                .map(host -> """
            listener %s %s
            certfile %s
            keyfile key.pem
            password_file passwords
            """.formatted(port, host, keys.certificate()))
                .collect(joining());
    }

    int port() {
        return port;
    }

    void start() throws IOException {
        broker = new LaunchedProcess(folder, Map.of(), "/usr/sbin/mosquitto", "-c", "mosquitto.conf");
        broker.awaitOutput(" running");
    }

    /** The broker saves its sessions. */
    void stop() throws Exception {
        broker.signal("TERM");
        assertThat(broker.exit()).isZero();
    }

    LaunchedProcess process() {
        return broker;
    }

    /** Publishes each line as one message with QoS 1. */
    void publish(String topic, String lines, String... options) throws Exception {
        Files.writeString(folder.resolve("lines"), lines.replace('\'', '"'));
        String mode = lines.contains("\n") ? "-l" : "-s";
        run(
                folder,
                List.of(
                        "sh",
                        "-c",
                        "mosquitto_pub -h 127.0.0.1 -p %s -q 1 -t %s %s %s <lines"
                                .formatted(port, topic, mode, String.join(" ", options))));
    }

    Reader read(String topic) throws IOException {
        String id = "reader" + readers.size();
        LaunchedProcess reader = new LaunchedProcess(
                folder,
                Map.of(),
                "mosquitto_sub",
                "-h",
                "127.0.0.1",
                "-p",
                String.valueOf(port),
                "-q",
                "1",
                "-c",
                "-i",
                id,
                "-t",
                topic);
        readers.add(reader);
        broker.awaitOutput("Sending SUBACK to " + id);
        return new Reader(topic, reader);
    }

    private static void run(Path folder, List<String> command) throws Exception {
        try (LaunchedProcess tool = new LaunchedProcess(folder, Map.of(), command.toArray(String[]::new))) {
            assertThat(tool.exit()).as(tool.output()).isZero();
        }
    }

    @Override
    public void close() {
        readers.forEach(LaunchedProcess::close);
        broker.close();
    }
}
