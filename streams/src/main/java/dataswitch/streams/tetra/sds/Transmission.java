package dataswitch.streams.tetra.sds;

import dataswitch.config.transport.tetra.SdsSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.DeliveryStatus;
import dataswitch.protocol.tetra.DirectModePath;
import dataswitch.protocol.tetra.Pi;
import dataswitch.protocol.tetra.ReportRequest;
import dataswitch.protocol.tetra.SdsCodec;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.protocol.tetra.SdsType;
import dataswitch.streams.Backoff;
import dataswitch.streams.Departure;
import dataswitch.streams.link.DeliveryReporter;
import dataswitch.streams.link.DeliveryStage;
import dataswitch.streams.link.DeliveryTracker;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One telegram while a TETRA link holds it: which of its messages is sent next, by which path, and when. */
final class Transmission {
    private static final Duration FIRST_RETRY_DELAY = Duration.ofSeconds(1);
    private static final Duration LONGEST_RETRY_DELAY = Duration.ofSeconds(16);
    private static final int NO_REFERENCE = -1;
    /** The part number of the poll, which is an empty message that tests a path. */
    private static final int POLL = -1;

    private final SdsAttachment attachment;
    private final SdsSettings sds;
    private final Departure departure;
    private final List<Bytes> payloads;
    private final DeliveryTracker tracker;
    private final Deque<DirectModePath> pathsToTry = new ArrayDeque<>();
    private final Backoff backoff = new Backoff(FIRST_RETRY_DELAY, LONGEST_RETRY_DELAY);
    private int pollPi;
    private int part;
    private int reference = NO_REFERENCE;
    private long readyNs;
    private boolean failing;
    private long failingSinceNs;
    private boolean begun;
    private boolean awaitingAck;
    private boolean reportRequired;
    private boolean unconfirmable;
    private boolean searchWasIncomplete;
    private OptionalInt ackStatus = OptionalInt.empty();

    Transmission(SdsAttachment attachment, SdsSettings sds, Departure departure, List<Bytes> payloads, long nowNs) {
        this.attachment = attachment;
        this.sds = sds;
        this.departure = departure;
        this.payloads = payloads;
        this.tracker = new DeliveryTracker(DeliveryReporter.of(attachment, departure), payloads.size());
        this.readyNs = nowNs;
    }

    /**
     * For store and forward: the telegram counts as delivered only when the destination has reported receipt. This has
     * no effect if the telegram cannot get such a report.
     */
    void requireReport() {
        reportRequired = Pi.hasTransport(pi())
                && !isForGroup()
                && sds.reports().request().wantsReceived();
    }

    /** The gateway counts on a report that this link cannot carry. No report is expected from a group in any case. */
    void markUnconfirmable() {
        unconfirmable = !isForGroup();
    }

    boolean isUnconfirmable() {
        return unconfirmable;
    }

    /**
     * For direct mode: sets the paths to try. A search needs acks, so a telegram that cannot be acknowledged is
     * preceded by a poll, or else has no search.
     */
    void planPaths(PathTable paths) {
        searchWasIncomplete = false;
        if (isForGroup()) return;
        OptionalInt poll = paths.settings().pollPi();
        if (!Pi.hasTransport(pi())) {
            if (paths.knows(destination()) || poll.isEmpty()) return;
            part = POLL;
            pollPi = poll.getAsInt();
        }
        pathsToTry.addAll(paths.search(destination()));
    }

    /** Returns true if the current message must be acknowledged before the telegram goes on. */
    boolean needsAck() {
        return isSearching() || reportRequired;
    }

    boolean isSearching() {
        return !pathsToTry.isEmpty();
    }

    boolean isReportRequired() {
        return reportRequired && !isPolling();
    }

    /** Returns true if some path of this search was not really tried, because the message was not transmitted. */
    boolean searchWasIncomplete() {
        return searchWasIncomplete;
    }

    boolean isGroupCallOut() {
        return isForGroup() && sds.isCallOut();
    }

    /** Puts this transmission behind the others that are ready. */
    void moveToBack(long nowNs) {
        readyNs = nowNs;
    }

    /**
     * Called when the departure has come back through {@code newAttachment}. Returns true if the transmission can
     * continue where it stopped.
     */
    boolean resumeAt(SdsAttachment newAttachment, long nowNs) {
        awaitingAck = false;
        readyNs = nowNs;
        return newAttachment == attachment && newAttachment.sds().equals(sds);
    }

    /** Uses {@code freeReference} unless an earlier try has fixed this message's reference. */
    TetraConnection.Frame frame(int freeReference, @Nullable DirectModePath bestPath) {
        return new TetraConnection.Frame(
                destination(),
                message(part, reference == NO_REFERENCE ? freeReference : reference),
                pathsToTry.isEmpty() ? bestPath : pathsToTry.getFirst(),
                sds.storage());
    }

    int longestBytes() {
        return IntStream.range(0, payloads.size())
                .map(i -> SdsCodec.encode(message(i, 0)).size())
                .max()
                .orElseThrow();
    }

    private SdsMessage message(int index, int number) {
        if (index == POLL) {
            return new SdsMessage.Transfer(pollPi, ReportRequest.RECEIVED, false, number, null, Bytes.EMPTY);
        }
        Bytes payload = payloads.get(index);
        if (sds.type() != SdsType.TYPE_4) return new SdsMessage.Fixed(sds.type(), payload);
        if (!Pi.hasTransport(pi())) return new SdsMessage.Plain(pi(), payload);
        // Reports from a whole group at once would overload the radio channel. Only a call-out is worth that.
        ReportRequest reports = isForGroup() && !sds.isCallOut()
                ? ReportRequest.NONE
                : sds.reports().request();
        if (needsAck()) reports = reports.withReceived();
        return new SdsMessage.Transfer(
                pi(),
                reports,
                isForGroup() || reports == ReportRequest.NONE,
                number,
                sds.storage().forward(),
                payload);
    }

    private int pi() {
        return payloads.size() > 1 ? sds.longTextPi().orElseThrow() : sds.pi();
    }

    /**
     * The message may have been sent, so every further try must carry this reference, which lets the receiver drop
     * duplicates. Returns true on the first call for this message.
     */
    boolean fixReference(int number) {
        boolean first = reference == NO_REFERENCE;
        reference = number;
        if (first && !isPolling()) tracker.onReference(String.valueOf(number));
        return first;
    }

    void reach(DeliveryStage stage) {
        if (!isPolling()) tracker.onPartReached(part, stage, "");
    }

    /** Moves on to the next message. Returns false if there is none. */
    boolean advance(long nowNs) {
        if (isPolling()) pathsToTry.clear();
        reference = NO_REFERENCE;
        failing = false;
        backoff.reset();
        awaitingAck = false;
        ackStatus = OptionalInt.empty();
        readyNs = nowNs;
        return ++part < payloads.size();
    }

    /**
     * Backs off with jitter, so that two radios that collided do not collide again. Returns false once the message has
     * been failing for {@code retryTime}.
     */
    boolean scheduleRetry(long nowNs, Duration retryTime, RandomGenerator random) {
        if (!failing) failingSinceNs = nowNs;
        failing = true;
        readyNs = nowNs + backoff.nextJitteredDelayNs(random);
        return nowNs - failingSinceNs < retryTime.toNanos();
    }

    void awaitAck(long untilNs) {
        awaitingAck = true;
        readyNs = untilNs;
    }

    /** Any report proves that the path works, even a report that refuses the message. */
    void offerAck(TetraAddress from, SdsMessage.Confirmation report) {
        if (needsAck()
                && DeliveryStatus.meaning(report.status()) != DeliveryStatus.Meaning.OTHER
                && from.equals(destination())
                && report.reference() == reference) {
            ackStatus = OptionalInt.of(report.status());
        }
    }

    /** Returns false if no path is left to try. */
    boolean tryNextPath(boolean transmitted, long nowNs) {
        searchWasIncomplete |= !transmitted;
        pathsToTry.removeFirst();
        awaitingAck = false;
        readyNs = nowNs;
        return !pathsToTry.isEmpty();
    }

    DirectModePath pathBeingTried() {
        return pathsToTry.getFirst();
    }

    OptionalInt ackStatus() {
        return ackStatus;
    }

    boolean isAwaitingAck() {
        return awaitingAck;
    }

    boolean isPolling() {
        return part == POLL;
    }

    void begin() {
        begun = true;
    }

    /** Returns true if the radio may have received any part of the telegram. */
    boolean isBegun() {
        return begun;
    }

    boolean isUrgent() {
        return sds.urgent() || departure.isUrgent();
    }

    private boolean isForGroup() {
        return sds.isGroup(destination());
    }

    /** Returns the address whose counter supplies this telegram's references. */
    TetraAddress referenceScope() {
        return isForGroup() ? TetraAddress.BROADCAST : destination();
    }

    TetraAddress destination() {
        return (TetraAddress) departure.destination();
    }

    int partCount() {
        return payloads.size();
    }

    int part() {
        return part;
    }

    long readyNs() {
        return readyNs;
    }

    DeliveryTracker tracker() {
        return tracker;
    }

    SdsAttachment attachment() {
        return attachment;
    }

    Departure departure() {
        return departure;
    }
}
