package dataswitch.node.admin;

import dataswitch.actors.usage.Quotas;
import dataswitch.config.UsageSettings;
import dataswitch.protocol.Words;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One month's usage as the API shows it.
 *
 * @param next the cursor of the next page, or null
 * @param quotas only for the present month
 * @param missingNodes the nodes whose counts are not, or not all, in the rows
 */
public record UsageView(
        String month,
        String timeZone,
        List<Row> usage,
        @Nullable String next,
        List<Quota> quotas,
        List<String> missingNodes,
        List<Crash> crashes) {
    /** What the rows of a month are split by, beside application, gateway, direction and kind. */
    public enum By {
        GATEWAY,
        DAY,
        SUBSCRIBER
    }

    /** The application and the gateway are null for what a link dropped before it could name a gateway. */
    public record Row(
            @Nullable String day,
            @Nullable String application,
            @Nullable Integer gateway,
            String direction,
            String kind,
            @Nullable String subscriber,
            @Nullable String name,
            long telegrams,
            long parts,
            long bytes,
            long dropped) {}

    /** A node has ended abruptly. What it counted after {@code lastSaved} is not in the rows. */
    public record Crash(String node, String lastSaved) {}

    /** A quota, and its use. */
    public record Quota(String application, int gateway, String unit, long limit, long used, String level) {
        static Quota of(Quotas.Use use) {
            UsageSettings.Quota quota = use.quota();
            return new Quota(
                    quota.application(),
                    quota.gatewayId(),
                    Words.of(quota.unit()),
                    quota.limit(),
                    use.used(),
                    Words.of(use.level()));
        }
    }

    public List<String> warnings() {
        return Stream.concat(
                        missingNodes.stream().map(node -> "The counts of node " + node + " are missing or incomplete."),
                        crashes.stream()
                                .map(crash -> "Node " + crash.node + " ended abruptly. What it counted after "
                                        + crash.lastSaved + " is lost."))
                .toList();
    }
}
