package dataswitch.node.limits;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The limits on what the API keeps and shows. */
final class AdminLimits {
    static final List<Limit> ALL = List.of(
            new Limit("Radios in an answer of `/map/radios`", AdminLimits::trackTooManyToShow),
            new Limit("Body in a trace or a drop", node -> {
                node.sendTcp("127.0.4.1", "$TCP", "x".repeat(513));
                Rig.eventually(() -> assertThat(Operator.each(dropsOf(node, "127.0.4.1"), "/body/text"))
                        .containsExactly("x".repeat(512)));
            }),
            new Limit("Drops kept", AdminLimits::causeManyDrops),
            new Limit("A node's answer to the API", AdminLimits::askForTooManyBodies),
            new Limit("Audit log", AdminLimits::fillTheAuditLog));

    private AdminLimits() {}

    private static JsonNode dropsOf(SmallNode node, String subscriber) {
        return node.operator().get("/drops?subscriber=" + subscriber).get("drops");
    }

    private static void trackTooManyToShow(SmallNode node) throws IOException {
        node.sendTcp(
                "127.0.0.3",
                "$TRACKING",
                IntStream.range(0, 2001)
                        .mapToObj(unit -> "u" + unit + TelegramLimits.FIX)
                        .collect(Collectors.joining("\n")));
        Rig.eventually(() -> {
            JsonNode map = Http.get(node.port("$ADMIN"), "/api/v1/map/radios").json();
            assertThat(map.get("total").asInt()).isGreaterThan(2000);
            assertThat(map.get("radios").size()).isEqualTo(2000);
        });
    }

    /** No gateway has these subscribers, and the drops of each subscriber are kept as a separate entry. */
    private static void causeManyDrops(SmallNode node) throws IOException {
        node.flood(5, i -> "<8000 131>" + i);
        Rig.eventually(() -> assertThat(dropsOf(node, "8000").size()).isEqualTo(4));
        node.flood(4096, i -> "<" + (10_000 + i) + " 131>x");
        Rig.eventually(() -> assertThat(dropsOf(node, "8000").size()).isZero());
    }

    /** Random bytes do not compress. The gateways share the memory for drops, so several gateways are needed. */
    private static void askForTooManyBodies(SmallNode node) throws IOException {
        List<String> gateways =
                "ABCDEFGHIJ".chars().mapToObj(c -> "$NOISY" + (char) c).toList();
        node.add("", gateways.stream().map(it -> it + " = ${udp}").collect(Collectors.joining(", ")));
        Random random = new Random(1);
        byte[] body = new byte[511];
        for (int host = 1; host <= 25; host++) {
            try (IpPeer sender = IpPeer.open(Service.UDP, Rig.endpoint("127.0.5." + host, 0))) {
                for (int i = 0; i < 40; i++) {
                    random.nextBytes(body);
                    sender.send(node.endpoint(gateways.get(i / 4)), Bytes.of(0).concat(Bytes.wrap(body)));
                }
            }
        }
        Rig.eventually(() -> {
            assertThat(node.operator()
                            .get("/drops?limit=1000")
                            .get("silent_nodes")
                            .size())
                    .isOne();
            assertThat(node.log()).contains("the answer is too long");
        });
    }

    private static void fillTheAuditLog(SmallNode node) throws IOException {
        Path folder = Files.createDirectories(node.file("audit"));
        Files.writeString(folder.resolve("log"), "\n".repeat((16 << 20) + 1));
        node.reload("dataswitch.admin.audit-log = \"%s\"".formatted(folder.resolve("log")));
        node.operator().post("/gateways/$UDP/resume");
        assertThat(folder.toFile().list()).hasSize(2);
        assertThat(Files.readString(folder.resolve("log"))).contains("resume").hasSizeLessThan(1000);

        for (int full = 2; full <= 63; full++) Files.createFile(folder.resolve("log." + full));
        Files.writeString(folder.resolve("log"), "\n".repeat((16 << 20) + 1));
        node.operator().post("/gateways/$UDP/resume");
        assertThat(folder.toFile().list()).hasSize(64);
        assertThat(Files.size(folder.resolve("log"))).isEqualTo((16 << 20) + 1);
    }
}
