package dataswitch.streams.carrier;

import dataswitch.config.GatewaySettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.streams.Backoff;
import dataswitch.streams.Departure;
import dataswitch.streams.link.DeliveryReporter;
import dataswitch.streams.link.DeliveryStage;
import dataswitch.streams.link.GatewayAttachment;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.LinkObserver;
import java.time.Duration;

/** A telegram while a carrier has it. Any thread may settle it, and only the first that does counts. */
public final class CarrierSend {
    private static final Duration FIRST_RETRY_DELAY = Duration.ofSeconds(2);
    private static final Duration LONGEST_RETRY_DELAY = Duration.ofSeconds(64);

    /** Where it stands. */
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

    /** Call it before the carrier can have the telegram, and again if it turns out not to. */
    public synchronized void setInDoubt(boolean mayHaveBeenSent) {
        inDoubt = mayHaveBeenSent;
    }

    /** The last step before its bytes are written, from which on it is in doubt. False if it must not be sent. */
    public synchronized boolean clearToSend() {
        if (settleIfUnsendable() || state != State.WITH_CARRIER) return false;
        inDoubt = true;
        return true;
    }

    /** The carrier has it, under this reference if there is one. */
    public void taken(String reference) {
        settle(() -> {
            reporter.report(DeliveryStage.TAKEN, reference, "");
            departure.delivered(context.nowNs());
        });
    }

    /** It may have gone, or may go on another try. */
    public void failed(String status) {
        settle(() -> {
            reporter.report(DeliveryStage.FAILED, "", status);
            departure.dropped(DropReason.SEND_FAILED);
        });
    }

    /** No later try would do better. */
    public void failedPermanently(String status) {
        context.log()
                .warn(() -> "link " + context.name() + ": the carrier refused a telegram for " + departure.destination()
                        + " with " + status);
        settle(() -> {
            reporter.report(DeliveryStage.FAILED, "", status);
            departure.failedPermanently();
        });
    }

    /** Not accepted now, perhaps for this destination's sake. It rests while others go. */
    public synchronized void backOff() {
        if (state != State.WITH_CARRIER) return;
        context.observer().count(LinkObserver.Event.BUSY);
        state = State.BACKING_OFF;
        inDoubt = false;
        retryAtNs = context.nowNs() + backoff.nextDelayNs();
        context.wakeSignal().signal();
    }

    /** The connection is lost. One that may have gone is not sent again. */
    public synchronized void abandon() {
        if (inDoubt) failed("");
        else settle(departure::returned);
    }

    /**
     * For a link that cannot send. One that is on its way is left to end, since the outage may be another connection's.
     */
    synchronized void returnUnlessInDoubt() {
        if (!inDoubt) settle(departure::returned);
    }

    /** Settles it if it may no longer be sent. True if it is settled. */
    public synchronized boolean settleIfUnsendable() {
        if (attachment.isClosed() || departure.isWithheld()) settle(departure::returned);
        else if (departure.isExpired(context.nowNs())) settle(() -> departure.dropped(DropReason.EXPIRED));
        return state == State.SETTLED;
    }

    /** True if its rest is over, and it is the carrier's again. */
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
