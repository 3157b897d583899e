package dataswitch.node.admin;

import dataswitch.config.JournalSettings;
import dataswitch.protocol.AddressKind;
import dataswitch.protocol.Subscriber;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an erasure has done. {@code silentNodes} have not confirmed their part, which may still hold the data. */
public record SubscriberErasure(long erasedEntries, List<String> silentNodes) {
    /**
     * Erases a subscriber's journal entries and positions on every node. It blocks.
     *
     * @param subscriber null for a unit that is known only by the name in its location reports
     */
    public static SubscriberErasure run(ClusterAdminService cluster, @Nullable Subscriber subscriber, String unit) {
        String address = subscriber == null ? "" : AddressKind.prefixed(subscriber);
        Duration keep = cluster.settings().journal().keep().orElse(JournalSettings.DEFAULT_KEEP);
        RecordSources sources =
                new RecordSources(cluster, true, cluster.clock().millis() - keep.toMillis(), Long.MAX_VALUE);
        List<String> unreachable = sources.flushed().silent();
        Set<String> silent = new TreeSet<>(unreachable);
        silent.addAll(cluster.ask(node -> !unreachable.contains(node), new RecordsRequest.Erase(address, unit, false))
                .toCompletableFuture()
                .join()
                .silent());
        long entries = sources.ask(new RecordsRequest.Erase(address, unit, true))
                .answers()
                .mapToLong(AdminRequest.Count::count)
                .sum();
        silent.addAll(sources.missingNodes());
        return new SubscriberErasure(entries, List.copyOf(silent));
    }

    /** Adds a node that may still hold some of the data. */
    public SubscriberErasure unconfirmedBy(String node) {
        return new SubscriberErasure(
                erasedEntries,
                Stream.concat(silentNodes.stream(), Stream.of(node))
                        .distinct()
                        .sorted()
                        .toList());
    }
}
