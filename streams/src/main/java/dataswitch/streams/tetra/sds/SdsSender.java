package dataswitch.streams.tetra.sds;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;

import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.DeliveryStatus;
import dataswitch.protocol.tetra.DirectModePath;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.streams.Carriage;
import dataswitch.streams.link.DeliveryStage;
import dataswitch.streams.link.LinkObserver;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Decides what a TETRA link sends next, and when. It sends one message at a time, with the minimum gap between
 * messages. Urgent telegrams go first. Pending delivery reports alternate with other telegrams, so that neither can
 * starve the other.
 */
final class SdsSender {

    private static final long PENDING_REPORT_TIMEOUT_NS = MINUTES.toNanos(2);
    private static final long BUSY_PAUSE_NS = MILLISECONDS.toNanos(500);

    private final TetraLinkState link;
    private final RandomGenerator random;
    private final MessageReferenceAllocator references = new MessageReferenceAllocator();
    private final SdsReportMatcher reportMatcher = new SdsReportMatcher();
    private final Transmissions transmissions;
    private final PendingSdsReports pendingReports;
    private long nextSendNs;
    private long busyUntilNs;
    private boolean lastSentWasReport;

    SdsSender(TetraLinkState link, PendingSdsReports pendingReports, RandomGenerator random) {
        this.pendingReports = pendingReports;
        this.link = link;
        this.random = random;
        this.transmissions = new Transmissions(link, reportMatcher, random);
        this.nextSendNs = link.nowNs();
        this.busyUntilNs = nextSendNs;
    }

    /** Sends one message if any is due. Returns the time until there is more to do, at most {@code longestNs}. */
    long step(TetraConnection connection, long longestNs) throws IOException {
        transmissions.snapshot().forEach(this::checkWaiting);
        long nowNs = link.nowNs();
        boolean busy = nowNs - busyUntilNs < 0;
        link.gateways().all().forEach(attachment -> attachment.setSending(!busy));
        if (busy) return Math.min(longestNs, busyUntilNs - nowNs);
        transmissions.refill(connection);

        Transmission next = transmissions.next(link.nowNs()).orElse(null);
        PendingSdsReports.PendingReport report =
                next == null || !(next.isUrgent() || lastSentWasReport) ? pendingReports.first() : null;
        TetraConnection.Frame frame;
        if (report != null) {
            frame = new TetraConnection.Frame(report.to(), report.message(), bestPath(connection, report.to()), null);
        } else if (next != null) {
            frame = next.frame(
                    references.next(
                            next.referenceScope(),
                            link.common().references(),
                            number -> reportMatcher.isAmbiguous(next, number, nowNs)),
                    bestPath(connection, next.destination()));
        } else {
            return transmissions.untilDueNs(nowNs, longestNs);
        }

        if (link.nowNs() - nextSendNs < 0) {
            connection.prepare(frame);
            return Math.min(longestNs, nextSendNs - link.nowNs());
        }
        lastSentWasReport = report != null;
        if (report != null) sendReport(connection, frame, report);
        else send(connection, frame, requireNonNull(next));
        return 0;
    }

    private @Nullable DirectModePath bestPath(TetraConnection connection, TetraAddress to) {
        return link.paths()
                .filter(paths -> connection.inDirectMode())
                .map(paths -> paths.best(to))
                .orElse(null);
    }

    /** Handles a transmission's ack or ack timeout, and removes the transmission if it may no longer be sent. */
    private void checkWaiting(Transmission transmission) {
        long nowNs = link.nowNs();
        OptionalInt ack = transmission.ackStatus();
        if (ack.isPresent()) {
            onAck(transmission, ack.getAsInt());
        } else if (transmission.attachment().isClosed()
                || transmission.departure().isWithheld()) {
            transmissions.returnToGateway(transmission);
        } else if (transmission.isAwaitingAck()) {
            if (nowNs - transmission.readyNs() < 0) return;
            if (transmission.isSearching()) tryNextPath(transmission, true);
            else transmissions.fail(transmission, DropReason.SEND_FAILED);
        } else if (transmission.departure().isExpired(nowNs)) {
            transmissions.fail(transmission, DropReason.EXPIRED);
        } else if (transmission.departure().isSuperseded() && !transmission.isBegun()) {
            transmissions.fail(transmission, DropReason.SUPERSEDED);
        }
    }

    private void onAck(Transmission transmission, int status) {
        if (transmission.isSearching()) {
            link.paths().ifPresent(paths -> paths.remember(transmission.destination(), transmission.pathBeingTried()));
        }
        if (!transmission.isReportRequired() || DeliveryStatus.meaning(status) != DeliveryStatus.Meaning.FAILED) {
            transmissions.advance(transmission);
        } else if (DeliveryStatus.mayPass(status)) {
            transmissions.fail(transmission, DropReason.SEND_FAILED);
        } else transmissions.failPermanently(transmission);
    }

    private void tryNextPath(Transmission transmission, boolean transmitted) {
        if (transmitted) link.paths().ifPresent(paths -> paths.forget(transmission.destination()));
        if (transmission.tryNextPath(transmitted, link.nowNs())) {
            link.observer().count(LinkObserver.Event.PATH_SEARCH);
        } else if (transmission.searchWasIncomplete()) {
            link.paths().ifPresent(transmission::planPaths);
            retry(transmission);
        } else {
            transmissions.fail(transmission, DropReason.SEND_FAILED);
        }
    }

    private Duration ackTimeout(Transmission transmission) {
        return link.paths()
                .filter(paths -> transmission.isSearching())
                .map(paths -> paths.settings().ackTimeout())
                .orElse(transmission.attachment().sds().reports().timeout());
    }

    private void send(TetraConnection connection, TetraConnection.Frame frame, Transmission transmission)
            throws IOException {
        Attempt attempt = new Attempt(frame, transmission);
        TetraConnection.SendOutcome outcome;
        try {
            outcome = connection.send(frame, attempt);
        } catch (IOException e) {
            attempt.countPart();
            // A message that the radio accepted has probably been transmitted, and must not be sent twice.
            if (attempt.taken && !transmission.needsAck()) transmissions.advance(transmission);
            throw e;
        }
        attempt.countPart();
        switch (outcome) {
            case DONE -> {
                if (!transmission.needsAck()) {
                    transmissions.advance(transmission);
                } else {
                    transmission.awaitAck(
                            link.nowNs() + ackTimeout(transmission).toNanos());
                }
            }
            case BUSY -> {
                transmissions.defer(transmission);
                backOffWhileBusy();
            }
            case UNANSWERED -> {
                attempt.reserveReference();
                retry(transmission);
            }
            case COLLIDED -> retry(transmission);
            case NOT_TRANSMITTED -> {
                if (transmission.isSearching()) tryNextPath(transmission, false);
                else retry(transmission);
            }
            case REFUSED -> transmissions.failPermanently(transmission);
        }
    }

    private void retry(Transmission transmission) {
        if (transmission.scheduleRetry(link.nowNs(), link.common().retryTime(), random)) {
            link.observer().count(LinkObserver.Event.RETRIED);
        } else {
            transmissions.fail(transmission, DropReason.SEND_FAILED);
        }
    }

    /**
     * A busy radio is busy for every destination. The link backs off, and returns the telegrams that it has not begun,
     * so that the gateway's other links can send them.
     */
    private void backOffWhileBusy() {
        link.observer().count(LinkObserver.Event.BUSY);
        busyUntilNs = link.nowNs() + BUSY_PAUSE_NS + random.nextLong(3 * BUSY_PAUSE_NS);
        link.gateways().all().forEach(attachment -> attachment.setSending(false));
        transmissions.snapshot().stream().filter(it -> !it.isBegun()).forEach(transmissions::returnToGateway);
    }

    /** A report that is lost on the air is not sent again. The radio repeats its message, and gets a new report. */
    private void sendReport(
            TetraConnection connection, TetraConnection.Frame frame, PendingSdsReports.PendingReport report)
            throws IOException {
        TetraConnection.SendOutcome outcome = connection.send(frame, new Attempt(frame, null));
        if (outcome == TetraConnection.SendOutcome.BUSY) {
            pendingReports.postpone(report);
            backOffWhileBusy();
        } else {
            pendingReports.settle(report, outcome == TetraConnection.SendOutcome.DONE);
        }
    }

    void onReport(TetraAddress from, SdsMessage.Confirmation report) {
        List<Transmission> held = transmissions.snapshot();
        held.forEach(transmission -> transmission.offerAck(from, report));
        boolean matched = held.stream()
                        .anyMatch(it -> it.isPolling()
                                && it.ackStatus().isPresent()
                                && it.destination().equals(from))
                || reportMatcher.onReport(from, report);
        if (!matched) link.observer().count(LinkObserver.Event.REPORT_UNMATCHED);
        // Acknowledge even a report that matches nothing, or the network would repeat the report.
        if (report instanceof SdsMessage.Report full && full.ackRequired()) {
            SdsMessage ack =
                    new SdsMessage.Ack(full.pi(), DeliveryStatus.acknowledgement(full.status()), full.reference());
            link.gateways().firstServing(from).ifPresent(gateway -> pendingReports.add(gateway.id(), from, ack));
        }
    }

    @Nullable
    Address lastOrigin(SdsAttachment attachment, TetraAddress radio) {
        return reportMatcher.lastOrigin(attachment, radio);
    }

    /** Returns all held telegrams to their gateways. Called while the link cannot send. */
    void returnAll() {
        link.gateways().all().forEach(attachment -> attachment.setSending(false));
        transmissions.snapshot().forEach(transmissions::returnToGateway);
    }

    void expire(long nowNs) {
        reportMatcher.expire(nowNs);
        pendingReports.abandonAddedBy(nowNs - PENDING_REPORT_TIMEOUT_NS);
    }

    /** One try to send one message. {@code transmission} is null when the message is a delivery report. */
    private final class Attempt implements TetraConnection.SendListener {
        private final TetraConnection.Frame frame;
        private final @Nullable Transmission transmission;

        private boolean taken;

        Attempt(TetraConnection.Frame frame, @Nullable Transmission transmission) {
            this.frame = frame;
            this.transmission = transmission;
        }

        @Override
        public void onStarting() {
            nextSendNs = link.nowNs() + link.common().minGap().toNanos();
        }

        @Override
        public void onTaken() {
            taken = true;
            reserveReference();
            link.onSent(frame.message());
            if (transmission != null) transmission.reach(DeliveryStage.TAKEN);
        }

        @Override
        public void onTransmitted() {
            if (transmission != null) transmission.reach(DeliveryStage.TRANSMITTED);
        }

        @Override
        public void onFailed() {
            taken = false;
        }

        void countPart() {
            if (!taken || transmission == null) return;
            Duration reportWithin = (link.hasReports() || transmission.isUnconfirmable())
                            && !transmission.isPolling()
                            && frame.message() instanceof SdsMessage.Transfer transfer
                            && transfer.reports().wantsReceived()
                    ? SdsReportMatcher.reportTimeout(transmission.attachment(), transfer)
                    : Duration.ZERO;
            transmission.departure().partSent(new Carriage(link.name(), transmission.partCount(), reportWithin));
        }

        void reserveReference() {
            if (transmission == null) return;
            transmission.begin();
            if (!(frame.message() instanceof SdsMessage.Transfer transfer)
                    || !transmission.fixReference(transfer.reference())) {
                return;
            }
            references.use(transmission.referenceScope(), transfer.reference());
            if (link.hasReports() && !transmission.isPolling()) {
                reportMatcher.expect(transmission, transfer, link.nowNs());
            }
        }
    }
}
