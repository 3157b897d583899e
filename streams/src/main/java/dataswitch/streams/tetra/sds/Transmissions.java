package dataswitch.streams.tetra.sds;

import dataswitch.config.transport.tetra.SdsSettings;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.tetra.format.SdsFormat;
import dataswitch.streams.Departure;
import dataswitch.streams.link.DeliveryStage;
import dataswitch.streams.link.LruMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The telegrams that a TETRA link holds, and the ways to settle them. The link holds at most one telegram for each
 * gateway and destination.
 */
final class Transmissions {
    /** A link holds several telegrams of a gateway only while they wait for a retry, an ack or their next part. */
    private static final int MAX_PER_GATEWAY = 256;

    private final TetraLinkState link;
    private final SdsReportMatcher reportMatcher;
    private final List<Transmission> held = new ArrayList<>();
    /**
     * Transmissions that were begun and then returned to the gateway. If such a telegram comes back to this link, it
     * continues with its references, so that the receiver can drop duplicates.
     */
    private final LruMap<Departure, Transmission> interrupted = new LruMap<>(1024);

    private int longReference;

    Transmissions(TetraLinkState link, SdsReportMatcher reportMatcher, RandomGenerator random) {
        this.link = link;
        this.reportMatcher = reportMatcher;
        // A random start, so that after a restart a radio does not join new parts to old parts.
        this.longReference = random.nextInt(256);
    }

    /** Keeps one new telegram of each gateway ready, so that the most urgent can be chosen when the gap ends. */
    void refill(TetraConnection connection) {
        for (SdsAttachment attachment : link.gateways().all()) {
            while (needsNewTelegram(attachment)) {
                Departure departure = attachment.take();
                if (departure == null) break;
                add(attachment, departure, connection);
            }
        }
    }

    private boolean needsNewTelegram(SdsAttachment attachment) {
        List<Transmission> own =
                held.stream().filter(it -> it.attachment() == attachment).toList();
        return own.size() < MAX_PER_GATEWAY && own.stream().allMatch(Transmission::isBegun);
    }

    private void add(SdsAttachment attachment, Departure departure, TetraConnection connection) {
        Transmission resumed = interrupted.remove(departure);
        if (resumed != null && resumed.resumeAt(attachment, link.nowNs())) {
            held.add(resumed);
            return;
        }
        Transmission transmission;
        try {
            transmission = compose(attachment, departure);
        } catch (RuntimeException fault) {
            attachment.dropAfterFault(departure, fault);
            return;
        }
        if (transmission == null) return;
        held.add(transmission);
        boolean isStored = attachment.gateway().storeAndForward().isPresent();
        if (!link.hasReports()) {
            if (attachment.sds().reliesOnReports(isStored)) transmission.markUnconfirmable();
        } else if (isStored) {
            transmission.requireReport();
        }
        if (link.resources().isOwn(transmission.destination())) {
            fail(transmission, DropReason.LOOP);
        } else if (transmission.longestBytes() > connection.maxBytes()) {
            fail(transmission, DropReason.TOO_LONG);
        } else if (connection.inDirectMode()) {
            link.paths().ifPresent(transmission::planPaths);
        }
    }

    /** Returns null, and drops the telegram, if it does not fit the gateway's format. */
    private @Nullable Transmission compose(SdsAttachment attachment, Departure departure) {
        SdsSettings sds = attachment.sds();
        SdsFormat.Composition composed = sds.format()
                .compose(
                        departure.header().concat(departure.body()),
                        longReference,
                        link.resources().now());
        if (!(composed instanceof SdsFormat.Payloads payloads)) {
            // The telegram fitted when it was routed, but a reload has changed the gateway since.
            attachment.settle(() -> departure.dropped(
                    SdsSettings.refusalOf((SdsFormat.Unfit) composed).reason()));
            return null;
        }
        if (payloads.all().size() > 1) longReference = (longReference + 1) % 256;
        return new Transmission(attachment, sds, departure, payloads.all(), link.nowNs());
    }

    /** Returns the next transmission that is ready: urgent first, then by priority and by waiting time. */
    Optional<Transmission> next(long nowNs) {
        return held.stream()
                .filter(it -> !it.isAwaitingAck() && nowNs - it.readyNs() >= 0)
                .min(Comparator.comparing((Transmission it) -> !it.isUrgent())
                        .thenComparingLong(
                                it -> it.readyNs() - nowNs - it.departure().headStartNs()));
    }

    /** Returns the time until the next waiting transmission is due, at most {@code longestNs}. */
    long untilDueNs(long nowNs, long longestNs) {
        return held.stream()
                .mapToLong(it -> it.readyNs() - nowNs)
                .filter(waitNs -> waitNs > 0)
                .reduce(longestNs, Math::min);
    }

    List<Transmission> snapshot() {
        return List.copyOf(held);
    }

    /** Called when the current message has been sent. After the last message, the telegram is delivered. */
    void advance(Transmission transmission) {
        long nowNs = link.nowNs();
        if (transmission.advance(nowNs)) return;
        if (transmission.isUnconfirmable()) transmission.tracker().onPartReached(0, DeliveryStage.UNCONFIRMED, "");
        settle(transmission, () -> transmission.departure().delivered(nowNs));
    }

    void fail(Transmission transmission, DropReason reason) {
        fail(transmission, () -> transmission.departure().dropped(reason));
    }

    /** Fails a telegram that a later try would not deliver either. */
    void failPermanently(Transmission transmission) {
        fail(transmission, transmission.departure()::failedPermanently);
    }

    private void fail(Transmission transmission, Runnable settlement) {
        reportMatcher.stopAwaiting(transmission.tracker());
        transmission.tracker().onPartReached(0, DeliveryStage.FAILED, "");
        settle(transmission, settlement);
    }

    /** Returns the telegram to the gateway, for whichever of its links can send first. */
    void returnToGateway(Transmission transmission) {
        if (transmission.isBegun()) interrupted.put(transmission.departure(), transmission);
        settle(transmission, transmission.departure()::returned);
    }

    /** Lets other destinations go first. A begun telegram waits here, and any other waits at the gateway. */
    void defer(Transmission transmission) {
        if (transmission.isBegun()) transmission.moveToBack(link.nowNs());
        else settle(transmission, transmission.departure()::deferred);
    }

    private void settle(Transmission transmission, Runnable settlement) {
        held.remove(transmission);
        transmission.attachment().settle(settlement);
    }
}
