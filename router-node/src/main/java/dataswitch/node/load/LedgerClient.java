package dataswitch.node.load;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.load.LedgerSnapshot;
import dataswitch.node.admin.Filter;
import dataswitch.node.client.ApiClient;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the whole cluster's ledger from one node. The count of kernel drops is that node's only. */
public final class LedgerClient {
    private static final Pattern KERNEL_DROPS =
            Pattern.compile("(?m)^dataswitch_udp_kernel_dropped_total\\{.*} (\\S+)$");

    private LedgerClient() {}

    public static LedgerSnapshot read(ApiClient client) throws IOException {
        JsonNode status = client.get("status", Filter.ALL);
        JsonNode ledger = status.path("ledger");
        Map<String, Long> dropped = new TreeMap<>();
        status.path("drops")
                .forEach(drop -> dropped.put(
                        drop.path("reason").asText(), drop.path("count").asLong()));
        return new LedgerSnapshot(
                ledger.path("received").asLong(),
                ledger.path("copied").asLong(),
                ledger.path("delivered").asLong(),
                ledger.path("delivered_own").asLong(),
                dropped,
                Stream.of("queued", "stored", "handed_on")
                        .mapToLong(part -> ledger.path(part).asLong())
                        .sum(),
                kernelDropped(client));
    }

    private static long kernelDropped(ApiClient client) {
        try {
            return KERNEL_DROPS
                    .matcher(client.metrics())
                    .results()
                    .mapToLong(it -> (long) Double.parseDouble(it.group(1)))
                    .sum();
        } catch (IOException notAllowed) {
            return 0;
        }
    }
}
