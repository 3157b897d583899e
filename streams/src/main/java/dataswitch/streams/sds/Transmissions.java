package dataswitch.streams.sds;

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
 * The telegrams that a link holds, and how each comes to its end. A destination has one here at most for each gateway.
 */
final class Transmissions {
    /** More than one are held only while they wait for a retry, an acknowledgement or their next part. */
    private static final int MAX_PER_GATEWAY = 256;

    private final TetraLinkState link;
    private final SdsReportMatcher reportMatcher;
    private final List<Transmission> held = new ArrayList<>();
    /**
     * Begun and given back. If one returns to this link it goes on under its references, so the receiver can drop
     * repeats.
     */
    private final LruMap<Departure, Transmission> interrupted = new LruMap<>(1024);

    private int longReference;

    Transmissions(TetraLinkState link, SdsReportMatcher reportMatcher, RandomGenerator random) {
        this.link = link;
        this.reportMatcher = reportMatcher;
        // At random, so that after a restart a radio does not join new parts to old ones.
        this.longReference = random.nextInt(256);
    }

    /** Keeps one fresh telegram of each gateway at hand, so that the most urgent can be chosen when the gap ends. */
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
        if (attachment.gateway().storeAndForward().isPresent() && connection.hasReports()) transmission.requireReport();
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

    /** The urgent first, and then by priority and by how long each has waited. */
    Optional<Transmission> next(long nowNs) {
        return held.stream()
                .filter(it -> !it.isAwaitingAck() && nowNs - it.readyNs() >= 0)
                .min(Comparator.comparing((Transmission it) -> !it.isUrgent())
                        .thenComparingLong(
                                it -> it.readyNs() - nowNs - it.departure().headStartNs()));
    }

    /** How long until one of those that wait is due, or {@code longestNs} if that is sooner. */
    long untilDueNs(long nowNs, long longestNs) {
        return held.stream()
                .mapToLong(it -> it.readyNs() - nowNs)
                .filter(waitNs -> waitNs > 0)
                .reduce(longestNs, Math::min);
    }

    List<Transmission> snapshot() {
        return List.copyOf(held);
    }

    /** The current message is through. */
    void advance(Transmission transmission) {
        long nowNs = link.nowNs();
        if (!transmission.advance(nowNs)) {
            settle(transmission, () -> transmission.departure().delivered(nowNs));
        }
    }

    void fail(Transmission transmission, DropReason reason) {
        fail(transmission, () -> transmission.departure().dropped(reason));
    }

    /** It fails, and would again. */
    void failPermanently(Transmission transmission) {
        fail(transmission, transmission.departure()::failedPermanently);
    }

    private void fail(Transmission transmission, Runnable settlement) {
        reportMatcher.stopAwaiting(transmission.tracker());
        transmission.tracker().onPartReached(0, DeliveryStage.FAILED, "");
        settle(transmission, settlement);
    }

    /** Back to the gateway, for whichever of its links can send first. */
    void returnToGateway(Transmission transmission) {
        if (transmission.isBegun()) interrupted.put(transmission.departure(), transmission);
        settle(transmission, transmission.departure()::returned);
    }

    /** Behind the other destinations: here if the radio has had part of it, or else at the gateway. */
    void defer(Transmission transmission) {
        if (transmission.isBegun()) transmission.moveToBack(link.nowNs());
        else settle(transmission, transmission.departure()::deferred);
    }

    private void settle(Transmission transmission, Runnable settlement) {
        held.remove(transmission);
        transmission.attachment().settle(settlement);
    }
}
