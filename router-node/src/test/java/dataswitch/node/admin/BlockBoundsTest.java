package dataswitch.node.admin;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.cluster.ClusterRpc;
import dataswitch.config.Principal;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BlockBoundsTest {
    private static final long NOW_MS = 1_800_000_000_000L;

    private final Blocks blocks = new Blocks(InstantSource.fixed(Instant.ofEpochMilli(NOW_MS)));
    private final Random random = new Random(1);

    private String noise(int length) {
        return random.ints(length, '!', '~' + 1).mapToObj(Character::toString).collect(joining());
    }

    /** As long as an entry can be, and hard to compress. */
    private List<BlockEntry> entries(int count, String application) {
        return Stream.generate(() -> new BlockEntry(
                        "email",
                        "mail:" + noise(254).replaceAll("[\"\\\\]", "x"),
                        application.isEmpty() ? null : application,
                        true,
                        noise(Blocks.MAX_REASON_BYTES),
                        "a".repeat(64),
                        NOW_MS - random.nextInt(1 << 30),
                        0))
                .limit(count)
                .toList();
    }

    private Optional<String> lackOfRoom(String application) {
        return blocks.lackOfRoom(entries(1, application).get(0), 500);
    }

    @Test
    void eachHasItsShareAndAllFitOneMessage() {
        List<BlockEntry> police = entries(500, "police");
        blocks.merge(police);
        assertThat(lackOfRoom("police").orElseThrow()).contains("police has reached the limit of 500");
        assertThat(blocks.lackOfRoom(police.get(0), 500))
                .as("a change of a block")
                .isEmpty();
        assertThat(lackOfRoom("medical")).isEmpty();
        blocks.merge(entries(500, "medical"));
        assertThat(lackOfRoom("fire").orElseThrow()).contains("together");
        assertThat(lackOfRoom("")).isEmpty();
        blocks.merge(entries(Blocks.MAX_OF_ADMINS, ""));
        assertThat(lackOfRoom("")).isPresent();
        blocks.merge(entries(2 * Blocks.MAX_ENDED, "").stream()
                .map(it -> blocks.dated(it.liftedBy("a")))
                .toList());
        assertThat(blocks.all()).hasSize(2500);
        assertThat(Json.pack(new Orders.Known(List.of(), blocks.all())).size()).isLessThan(ClusterRpc.MAX_BYTES);
    }

    @Test
    void oneApplicationsUnblocksDoNotPushOutThoseOfAnother() {
        BlockEntry block = entries(1, "medical").get(0);
        blocks.merge(List.of(block.liftedBy("ward").at(block.atMs() + 1)));
        blocks.merge(entries(2 * Blocks.MAX_ENDED, "police").stream()
                .map(it -> blocks.dated(it.liftedBy("desk")))
                .toList());
        blocks.merge(List.of(block));
        assertThat(blocks.inForce()).isEmpty();
    }

    @Test
    void anOperatorTravelsAsAViewer() {
        Principal operator = new Principal("desk", Principal.Role.OPERATOR, "police", false);
        assertThat(Json.unpack(Json.pack(operator), Principal.class))
                .contains(new Principal("desk", Principal.Role.VIEWER, "police", false));
    }
}
