package dataswitch.streams.carrier;

import dataswitch.config.GatewaySettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.streams.Backoff;
import dataswitch.streams.Carriage;
import dataswitch.streams.Departure;
import dataswitch.streams.link.DeliveryReporter;
import dataswitch.streams.link.DeliveryStage;
import dataswitch.streams.link.GatewayAttachment;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.LinkObserver;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One telegram that is being sent through a carrier. Any thread may settle the send, and only the first settlement
 * counts.
 */
public final class CarrierSend {
    private static final Duration FIRST_RETRY_DELAY = Duration.ofSeconds(2);
    private static final Duration LONGEST_RETRY_DELAY = Duration.ofSeconds(64);

    /** The state of a send. */
    enum State {
        WITH_CARRIER,
        BACKING_OFF,
        SETTLED
    }

    private final GatewayAttachment attachment;
    private final GatewaySettings gateway;
    private final Departure departure;
    private final DeliveryReporter reporter;
    private final LinkDriver.Context context;
    private final Backoff backoff = new Backoff(FIRST_RETRY_DELAY, LONGEST_RETRY_DELAY);
    private State state = State.WITH_CARRIER;
    private boolean inDoubt;
    private long retryAtNs;
    private @Nullable String lastRefusal;

    CarrierSend(GatewayAttachment attachment, Departure departure, LinkDriver.Context context) {
        this.attachment = attachment;
        this.gateway = attachment.gateway();
        this.departure = departure;
        this.reporter = DeliveryReporter.of(attachment, departure);
        this.context = context;
    }

    public GatewaySettings gateway() {
        return gateway;
    }

    public DeliveryReporter reporter() {
        return reporter;
    }

    public Bytes telegram() {
        return departure.header().concat(departure.body());
    }

    /** Set this before the carrier may receive the telegram. Clear it when the carrier's answer removes the doubt. */
    public synchronized void setInDoubt(boolean mayHaveBeenSent) {
        inDoubt = mayHaveBeenSent;
    }

    /**
     * Call this just before writing the telegram, which is in doubt from then on. Returns false if the telegram must
     * not be sent.
     */
    public synchronized boolean clearToSend() {
        if (settleIfUnsendable() || state != State.WITH_CARRIER) return false;
        inDoubt = true;
        return true;
    }

    /** The carrier has accepted one of {@code parts}. See {@link Carriage} for {@code reportWithin}. */
    public void partTaken(int parts, Duration reportWithin) {
        departure.partSent(new Carriage(context.name(), parts, reportWithin));
    }

    /** The carrier has accepted a telegram that has only one part, and will report no more. */
    public void takenWhole(String reference) {
        partTaken(1, Duration.ZERO);
        taken(reference);
    }

    /**
     * The carrier has accepted the telegram's last part. {@code reference} is the carrier's id for it, and may be
     * empty.
     */
    public void taken(String reference) {
        settle(() -> {
            reporter.report(DeliveryStage.TAKEN, reference, "");
            departure.delivered(context.nowNs());
        });
    }

    /** The send has failed. The telegram may have been sent all the same, or a later try may succeed. */
    public void failed(String status) {
        settle(() -> {
            reporter.report(DeliveryStage.FAILED, "", status);
            departure.dropped(DropReason.SEND_FAILED);
        });
    }

    /** The carrier has refused the telegram, and would refuse it again. */
    public void failedPermanently(String status) {
        context.log()
                .warn(() -> "link " + context.name() + ": the carrier refused a telegram for " + departure.destination()
                        + " with " + status);
        settle(() -> {
            reporter.report(DeliveryStage.FAILED, "", status);
            departure.failedPermanently();
        });
    }

    /**
     * The carrier cannot accept the telegram now, perhaps only for this destination. The send is retried after a delay,
     * and other telegrams go meanwhile.
     */
    public synchronized void backOff() {
        if (state != State.WITH_CARRIER) return;
        context.observer().count(LinkObserver.Event.BUSY);
        state = State.BACKING_OFF;
        inDoubt = false;
        retryAtNs = context.nowNs() + backoff.nextDelayNs();
        context.wakeSignal().signal();
    }

    /** Like {@link #backOff()}. If the telegram expires before the carrier takes it, the report has this status. */
    public synchronized void backOff(String status) {
        context.log()
                .warn(() -> "link " + context.name() + ": the carrier refused a telegram for " + departure.destination()
                        + " with " + status + ", and it will be tried again");
        lastRefusal = status;
        backOff();
    }

    /**
     * The connection is lost. A telegram in doubt fails, so that it is not sent twice. Any other returns to its
     * gateway.
     */
    public synchronized void abandon() {
        if (inDoubt) failed("");
        else settle(departure::returned);
    }

    /**
     * For a link that cannot send. A send in doubt is left to finish, because the outage may be on another connection.
     */
    synchronized void returnUnlessInDoubt() {
        if (!inDoubt) settle(departure::returned);
    }

    /** Settles the send if the telegram may no longer be sent. Returns true if the send is settled. */
    public synchronized boolean settleIfUnsendable() {
        if (attachment.isClosed() || departure.isWithheld()) {
            settle(departure::returned);
        } else if (departure.isExpired(context.nowNs())) {
            settle(() -> {
                if (lastRefusal != null) reporter.report(DeliveryStage.FAILED, "", lastRefusal);
                departure.dropped(DropReason.EXPIRED);
            });
        }
        return state == State.SETTLED;
    }

    /** Ends the back-off if its delay is over, and returns true if it did. */
    synchronized boolean resumeIfDue() {
        if (state != State.BACKING_OFF || context.nowNs() - retryAtNs < 0) return false;
        state = State.WITH_CARRIER;
        return true;
    }

    synchronized State state() {
        return state;
    }

    synchronized boolean isInDoubt() {
        return inDoubt;
    }

    private synchronized void settle(Runnable settlement) {
        if (state == State.SETTLED) return;
        state = State.SETTLED;
        attachment.settle(settlement);
        context.wakeSignal().signal();
    }
}
