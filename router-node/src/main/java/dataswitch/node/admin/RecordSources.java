package dataswitch.node.admin;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * The databases that one answer is put together from, and the nodes whose part is missing in it. With PostgreSQL this
 * node reads for all. Otherwise each node reads its own files. The methods block.
 */
final class RecordSources {
    private final ClusterAdminService cluster;
    private final Replies<RecordsRequest.Flushed> flushed;
    private final Set<String> readers = new HashSet<>();
    private final Set<String> missing = new TreeSet<>();

    /** Has every node write what it has of the journal, or else of usage. */
    RecordSources(ClusterAdminService cluster, boolean ofJournal, long sinceMs, long untilMs) {
        this.cluster = cluster;
        this.flushed = cluster.ask(new RecordsRequest.Flush(ofJournal))
                .toCompletableFuture()
                .join();
        if (cluster.sharesDatabase()) return;
        flushed.answers()
                .flatMap(answer -> answer.peers().stream())
                .filter(peer -> peer.overlaps(sinceMs, untilMs))
                .forEach(peer -> missing.add(peer.node()));
        flushed.all().stream().filter(reply -> reply.answer().isPresent()).forEach(reply -> readers.add(reply.node()));
        missing.addAll(flushed.silent());
        missing.removeAll(readers);
    }

    /** A node that does not answer is not asked again, so that it delays the answer only once. */
    <A extends Record> Replies<A> ask(RecordsRequest<A> request) {
        Replies<A> replies =
                cluster.ask(readers::contains, request).toCompletableFuture().join();
        replies.silent().forEach(this::markMissing);
        return replies;
    }

    void markMissing(String node) {
        readers.remove(node);
        missing.add(node);
    }

    Replies<RecordsRequest.Flushed> flushed() {
        return flushed;
    }

    List<String> missingNodes() {
        return List.copyOf(missing);
    }
}
