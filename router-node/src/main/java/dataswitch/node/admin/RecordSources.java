package dataswitch.node.admin;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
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
        this.flushed = flush(cluster, ofJournal);
        if (cluster.sharesDatabase()) return;
        flushed.answers()
                .flatMap(answer -> answer.peers().stream())
                .filter(peer -> peer.overlaps(sinceMs, untilMs))
                .forEach(peer -> missing.add(peer.node()));
        flushed.all().stream().filter(reply -> reply.answer().isPresent()).forEach(reply -> readers.add(reply.node()));
        missing.addAll(flushed.silent());
        missing.removeAll(readers);
    }

    /** A node of release 0.1.0 would not answer at all, so it counts as silent without being waited for. */
    private static Replies<RecordsRequest.Flushed> flush(ClusterAdminService cluster, boolean ofJournal) {
        List<Replies.Reply<RecordsRequest.Flushed>> replies = new ArrayList<>();
        Set<String> able = new HashSet<>();
        if (cluster.settings().node().cluster().isPresent()) {
            for (Replies.Reply<NodeStatus> reply : cluster.ask(new AdminRequest.Status())
                    .toCompletableFuture()
                    .join()
                    .all()) {
                if (reply.isSelf()
                        || reply.answer().filter(NodeStatus::keepsRecords).isPresent()) able.add(reply.node());
                else replies.add(new Replies.Reply<>(reply.node(), reply.standing(), false, Optional.empty()));
            }
        }
        replies.addAll(cluster.ask(able::contains, new RecordsRequest.Flush(ofJournal))
                .toCompletableFuture()
                .join()
                .all());
        return new Replies<>(replies);
    }

    /** A member that does not answer is not known to be dead until the cluster removes it. */
    boolean mayBeAlive(String node, long run) {
        return flushed.answers().anyMatch(answer -> answer.run() == run)
                || flushed.silent().contains(node);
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
