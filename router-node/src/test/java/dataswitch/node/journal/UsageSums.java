package dataswitch.node.journal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/** Holds an answer of {@code /usage} against the ledger. */
final class UsageSums {
    private UsageSums() {}

    static void assertEqualToLedger(JsonNode answer, long received, long delivered, long dropped) {
        assertThat(answer.get("missing_nodes")).isEmpty();
        assertThat(List.of(
                        sum(answer, "in", "telegrams"),
                        sum(answer, "out", "telegrams"),
                        sum(answer, "in|out", "dropped")))
                .as("received, delivered, dropped")
                .containsExactly(received, delivered, dropped);
    }

    private static long sum(JsonNode answer, String direction, String field) {
        return answer.get("usage")
                .valueStream()
                .filter(row -> row.get("direction").asText().matches(direction))
                .mapToLong(row -> row.get(field).asLong())
                .sum();
    }
}
