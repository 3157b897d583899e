package dataswitch.node.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** One scrape of a node's {@code /metrics}. */
public record Metrics(String text) {
    public static Metrics scrape(int adminPort) {
        return new Metrics(Http.get(adminPort, "/metrics").body());
    }

    /** Sums the series of this name that carry all of the labels, each written as {@code name=value}. */
    public long sum(String name, String... labels) {
        List<String> wanted =
                Stream.of(labels).map(label -> label.replace("=", "=\"") + "\"").toList();
        return linesOf(name).stream()
                .filter(line -> wanted.stream().allMatch(line::contains))
                .mapToLong(line -> (long) Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }

    /** Searches for the name, which is much quicker than splitting a whole scrape into lines. */
    private List<String> linesOf(String name) {
        List<String> lines = new ArrayList<>();
        for (int at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + name.length())) {
            boolean startsLine = at == 0 || text.charAt(at - 1) == '\n';
            char next = text.charAt(at + name.length());
            if (startsLine && (next == '{' || next == ' ')) lines.add(text.substring(at, text.indexOf('\n', at)));
        }
        return lines;
    }

    public long received(int gateway) {
        return sum("dataswitch_telegrams_received_total", "gateway=" + gateway);
    }

    public long copied(int gateway) {
        return sum("dataswitch_telegrams_copied_total", "gateway=" + gateway);
    }

    public long delivered(int gateway) {
        return sum("dataswitch_telegrams_delivered_total", "gateway=" + gateway);
    }

    public long dropped(int gateway) {
        return sum("dataswitch_telegrams_dropped_total", "gateway=" + gateway);
    }

    public long dropped(int gateway, String reason) {
        return sum("dataswitch_telegrams_dropped_total", "gateway=" + gateway, "reason=" + reason);
    }

    public long queued(int gateway) {
        return sum("dataswitch_telegrams_queued", "gateway=" + gateway);
    }

    /**
     * Returns the telegrams that this node received or copied, less those that it delivered, dropped or queued. In a
     * cluster, the difference is what the node passed to other nodes or took from them.
     */
    public long imbalance() {
        return sum("dataswitch_telegrams_received_total")
                + sum("dataswitch_telegrams_copied_total")
                - sum("dataswitch_telegrams_delivered_total")
                - sum("dataswitch_telegrams_dropped_total")
                - sum("dataswitch_telegrams_queued");
    }

    public void assertLedgerBalances() {
        assertThat(imbalance())
                .as("received + copied - delivered - dropped - queued")
                .isZero();
    }
}
