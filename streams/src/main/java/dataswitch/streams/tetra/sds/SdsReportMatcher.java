package dataswitch.streams.tetra.sds;

import static dataswitch.streams.link.DeliveryStage.CONSUMED;
import static dataswitch.streams.link.DeliveryStage.FAILED;
import static dataswitch.streams.link.DeliveryStage.RECEIVED;

import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.DeliveryStatus;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.protocol.tetra.Validity;
import dataswitch.streams.link.DeliveryStage;
import dataswitch.streams.link.DeliveryTracker;
import dataswitch.streams.link.LruMap;
import java.time.Duration;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * Matches delivery reports to the messages that one TETRA link has sent. A report may come in its short form, late,
 * twice or never.
 */
final class SdsReportMatcher {
    private static final int MAX_REMEMBERED = 16_384;
    /** How long a message is remembered after its report was due. A person may read a message long after it came. */
    private static final Duration LATE_REPORT_TIME = Duration.ofHours(1);

    private static final Duration LONGEST_STORAGE = Duration.ofDays(14);

    /** {@code scope} is the destination, or the broadcast address for a message to any group. */
    private record Key(TetraAddress counter, int reference) {}

    private static final class SentMessage {
        final SdsAttachment attachment;
        final TetraAddress destination;
        final DeliveryTracker tracker;
        final int part;
        final int pi;
        final int reference;
        final long sentNs;
        /** Whether a "received" report was asked for, and has neither come nor timed out. */
        boolean awaited;

        long dueNs;

        SentMessage(Transmission transmission, SdsMessage.Transfer transfer, long sentNs) {
            this.attachment = transmission.attachment();
            this.destination = transmission.destination();
            this.tracker = transmission.tracker();
            this.part = transmission.part();
            this.pi = transfer.pi();
            this.reference = transfer.reference();
            this.sentNs = sentNs;
        }

        void reportUnconfirmed() {
            awaited = false;
            tracker.onPartReached(part, DeliveryStage.UNCONFIRMED, "");
        }
    }

    private final LruMap<Key, SentMessage> sent = new LruMap<>(MAX_REMEMBERED);

    /**
     * Remembers a sent transfer. Even a transfer that asks for no report may get a report of failure from the network.
     */
    void expect(Transmission transmission, SdsMessage.Transfer transfer, long nowNs) {

        SentMessage entry = new SentMessage(transmission, transfer, nowNs);
        entry.awaited = transfer.reports().wantsReceived();
        entry.dueNs = nowNs + reportTimeout(entry.attachment, transfer).toNanos();
        SentMessage displaced = sent.put(new Key(transmission.referenceScope(), transfer.reference()), entry);
        if (displaced != null && displaced.awaited) displaced.reportUnconfirmed();
    }

    /** The network may keep a message for as long as its validity, and report only then. */
    static Duration reportTimeout(SdsAttachment attachment, SdsMessage.Transfer transfer) {
        SdsMessage.Forward forward = transfer.forward();
        Duration storage = forward == null
                ? Duration.ZERO
                : Validity.period(forward.validityCode()).orElse(LONGEST_STORAGE);
        return attachment.sds().reports().timeout().plus(storage);
    }

    /**
     * Returns true if a short report with this reference could match both a message to a radio and a call-out to the
     * radio's group.
     */
    boolean isAmbiguous(Transmission transmission, int reference, long nowNs) {
        if (transmission.isGroupCallOut()) {
            return sent.values().stream().anyMatch(entry -> entry.awaited && entry.reference == reference);
        }
        SentMessage group = sent.get(new Key(TetraAddress.BROADCAST, reference));
        return group != null && group.attachment.sds().isCallOut() && nowNs - group.dueNs < 0;
    }

    /** For a telegram that has already failed on this link, so that it is not also reported as unconfirmed. */
    void stopAwaiting(DeliveryTracker tracker) {
        sent.values().stream().filter(entry -> entry.tracker == tracker).forEach(entry -> entry.awaited = false);
    }

    /** Returns false if the report matches no remembered message. */
    boolean onReport(TetraAddress from, SdsMessage.Confirmation report) {
        SentMessage own = matching(from, report);
        SentMessage group = matching(TetraAddress.BROADCAST, report);
        // An application gets reports only from its own radios, even if the group has other members.
        if (group != null && !group.attachment.gateway().subscribers().contains(from)) group = null;
        SentMessage entry =
                own == null || (group != null && !own.awaited && group.sentNs - own.sentNs > 0) ? group : own;
        if (entry == null) return false;
        DeliveryStage stage = switch (DeliveryStatus.meaning(report.status())) {
            case RECEIVED -> DeliveryStage.RECEIVED;
            case CONSUMED -> DeliveryStage.CONSUMED;
            case FORWARDED -> DeliveryStage.FORWARDED;
            case STORED -> DeliveryStage.STORED;
            case FAILED -> DeliveryStage.FAILED;
            case OTHER -> null;
        };
        if (stage == null) return true;
        entry.awaited &= stage == DeliveryStage.STORED;
        String status = Bytes.of(report.status()).toHex();
        if (from.equals(entry.destination)) entry.tracker.onPartReached(entry.part, stage, status);
        else entry.tracker.onMemberReached(from, stage, status);
        return true;
    }

    private @Nullable SentMessage matching(TetraAddress scope, SdsMessage.Confirmation report) {
        SentMessage entry = sent.get(new Key(scope, report.reference()));
        return entry == null || (report instanceof SdsMessage.Report full && full.pi() != entry.pi) ? null : entry;
    }

    /** Returns who last sent through this gateway to the radio or to any group, or null. */
    @Nullable
    Address lastOrigin(SdsAttachment attachment, TetraAddress radio) {
        return sent.values().stream()
                .filter(entry -> entry.attachment == attachment)
                .filter(entry ->
                        entry.destination.equals(radio) || attachment.sds().isGroup(entry.destination))
                .max(Comparator.comparingLong(entry -> entry.sentNs))
                .map(entry -> entry.tracker.reporter().origin())
                .orElse(null);
    }

    void expire(long nowNs) {
        for (SentMessage entry : sent.values()) {
            if (entry.awaited && nowNs - entry.dueNs >= 0) entry.reportUnconfirmed();
        }
        sent.values().removeIf(entry -> nowNs - entry.dueNs > LATE_REPORT_TIME.toNanos());
    }
}
