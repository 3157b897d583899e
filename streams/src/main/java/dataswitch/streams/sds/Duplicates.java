package dataswitch.streams.sds;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.ReportRequest;
import dataswitch.protocol.tetra.SdsMessage;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;

/** Knows a transfer that has been heard before: the same sender, destination, PI, reference and payload. */
final class Duplicates {
    private static final int MAX_SENDERS = 20_000;
    /** Far fewer than there are references, so that one which has wrapped around is never taken for a repeat. */
    private static final int KEPT_PER_SENDER = 12;
    /** A sender that wants no report has no reason to try again, and may use one reference for ever. */
    private static final long UNREPORTED_NS = SECONDS.toNanos(5);

    private record Seen(int fingerprint, int reference, long atNs) {}

    private final Recent<TetraAddress, Deque<Seen>> bySender = new Recent<>(MAX_SENDERS);

    /** Remembers a new transfer. {@code addressed} tells its destinations apart. */
    synchronized boolean isRepeat(
            TetraAddress sender, int addressed, SdsMessage.Transfer transfer, Duration window, long nowNs) {
        long windowNs =
                transfer.reports() == ReportRequest.NONE ? Math.min(window.toNanos(), UNREPORTED_NS) : window.toNanos();
        int fingerprint = Objects.hash(addressed, transfer.pi(), transfer.payload());
        Deque<Seen> recent = requireNonNullElse(bySender.get(sender), new ArrayDeque<>());
        for (Seen seen : recent) {
            if (seen.reference == transfer.reference()
                    && seen.fingerprint == fingerprint
                    && nowNs - seen.atNs < windowNs) {
                return true;
            }
        }
        if (recent.size() == KEPT_PER_SENDER) recent.removeFirst();
        recent.addLast(new Seen(fingerprint, transfer.reference(), nowNs));
        bySender.put(sender, recent);
        return false;
    }
}
