package dataswitch.streams.tetra.sds;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.ReportRequest;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.streams.link.LruMap;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;

/** Detects a repeated transfer: the same sender, destination, PI, reference and payload as an earlier transfer. */
final class DuplicateFilter {
    private static final int MAX_SENDERS = 10_000;
    /** Fewer than a radio has references, so that a reference that has wrapped around never looks like a duplicate. */
    private static final int KEPT_PER_SENDER = 64;
    /** A sender that asks for no report has no reason to retry, and may use the same reference for ever. */
    private static final long WINDOW_WITHOUT_REPORTS_NS = SECONDS.toNanos(5);

    private record SeenTransfer(long digest, long atNs, CompletableFuture<Boolean> accepted) {}

    private final LruMap<TetraAddress, Deque<SeenTransfer>> bySender = new LruMap<>(MAX_SENDERS);

    /**
     * For a duplicate, returns the acceptance of the first transfer. Otherwise remembers this transfer and returns
     * {@code accepted}. A transfer that was not accepted may be sent again. {@code destinationKey} tells a sender's
     * destinations apart.
     */
    synchronized CompletableFuture<Boolean> firstAcceptance(
            TetraAddress sender,
            String destinationKey,
            SdsMessage.Transfer transfer,
            CompletableFuture<Boolean> accepted,
            Duration window,
            long nowNs) {
        long windowNs = transfer.reports() == ReportRequest.NONE
                ? Math.min(window.toNanos(), WINDOW_WITHOUT_REPORTS_NS)
                : window.toNanos();
        Bytes identity = Bytes.utf8(destinationKey + " ")
                .concat(Bytes.of(transfer.pi(), transfer.reference()))
                .concat(transfer.payload());
        long digest = UUID.nameUUIDFromBytes(identity.toArray()).getMostSignificantBits();
        Deque<SeenTransfer> recent = requireNonNullElse(bySender.get(sender), new ArrayDeque<>());
        for (SeenTransfer seen : recent) {
            if (seen.digest == digest && nowNs - seen.atNs < windowNs && seen.accepted.getNow(true)) {
                return seen.accepted;
            }
        }
        if (recent.size() == KEPT_PER_SENDER) recent.removeFirst();
        recent.addLast(new SeenTransfer(digest, nowNs, accepted));
        bySender.put(sender, recent);
        return accepted;
    }
}
