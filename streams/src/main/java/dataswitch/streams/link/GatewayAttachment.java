package dataswitch.streams.link;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.GatewaySettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Repair;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.Words;
import dataswitch.streams.Arrival;
import dataswitch.streams.ArrivalBuffer;
import dataswitch.streams.Carriage;
import dataswitch.streams.Departure;
import dataswitch.streams.GatewayChannel;
import dataswitch.streams.connection.WakeSignal;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.apache.pekko.Done;
import org.apache.pekko.NotUsed;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.jspecify.annotations.Nullable;

/**
 * One gateway's use of one link. The attachment pulls a telegram only while the link can send. So a gateway's links
 * share its load by their speed, and a link that is down takes no telegrams.
 */
public class GatewayAttachment implements GatewayChannel {
    private static final long FULL_BUFFER_WAIT_NS = SECONDS.toNanos(2);

    private final LinkDriver.Context context;
    private final LongSupplier clockNs;
    private final LinkObserver observer;
    private final WakeSignal wakeSignal;
    private final Semaphore bufferEmptied = new Semaphore(0);
    private final ArrivalBuffer arrivals;
    private final Queue<Departure> offered = new ArrayDeque<>();
    private final CompletableFuture<Done> allSettled = new CompletableFuture<>();
    private volatile GatewaySettings gateway;
    private CompletableFuture<Done> demand = CompletableFuture.completedFuture(Done.done());
    private volatile int wantedCount = 1;
    private int unsettled;
    private boolean linkCanSend;
    private boolean listening = true;
    private boolean noMoreComing;
    private boolean closed;

    public GatewayAttachment(GatewaySettings gateway, LinkDriver.Context context) {
        this.gateway = gateway;
        this.context = context;
        this.clockNs = context.clockNs();
        this.observer = context.observer();
        this.wakeSignal = context.wakeSignal();
        this.arrivals = new ArrivalBuffer(context.readBudget(), () -> {
            if (bufferEmptied.availablePermits() == 0) bufferEmptied.release();
        });
    }

    public void configure(GatewaySettings reloaded) {
        gateway = reloaded;
        wakeSignal.signal();
    }

    public GatewaySettings gateway() {
        return gateway;
    }

    @Override
    public Source<List<Arrival>, NotUsed> arrivals() {
        return arrivals.source();
    }

    /**
     * Passes a telegram to the gateway. If the buffer is full, this blocks for up to two seconds, which slows the
     * network down, and then drops the telegram.
     */
    public void arrive(Subscriber sender, Bytes telegram, CompletableFuture<Boolean> accepted) {
        arrive(sender, telegram, 1, Set.of(), accepted);
    }

    /** The same for a telegram that came in several messages, or could be read only with repairs. */
    public void arrive(
            Subscriber sender, Bytes telegram, int parts, Set<Repair> repairs, CompletableFuture<Boolean> accepted) {
        long deadlineNs = clockNs.getAsLong() + FULL_BUFFER_WAIT_NS;
        try {
            boolean emptied = true;
            while (arrivals.isFull() && emptied) {
                emptied = bufferEmptied.tryAcquire(deadlineNs - clockNs.getAsLong(), NANOSECONDS);
            }
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        }
        DropReason dropReason = add(new Arrival.Received(
                        gateway.service(),
                        sender,
                        0,
                        telegram,
                        clockNs.getAsLong(),
                        accepted,
                        new Carriage(context.name(), parts),
                        Arrival.Options.NONE)
                .withRepairs(repairs));
        if (dropReason == null) return;
        observer.dropped(gateway.id(), dropReason, sender);
        accepted.complete(false);
    }

    /** Passes a position estimate to the gateway, unless the buffer is full. */
    public void locate(Arrival.Estimate estimate) {
        add(estimate);
    }

    /** Counts a delivery stage, and forwards the report to the application if the application has asked for reports. */
    public void report(DeliveryReport report, String detail) {
        try {
            countAndForward(report, detail);
        } catch (RuntimeException fault) { // The caller must still settle the telegram.
            context.onFailure("failed on a delivery report", fault);
        }
    }

    private void countAndForward(DeliveryReport report, String detail) {
        observer.reached(gateway.id(), report);
        if (!gateway.transport().hasReportsTo()) return;
        Bytes body = Bytes.utf8(
                String.join(" ", "report", Words.of(report.stage()), report.reference(), report.status(), detail));
        DropReason dropReason =
                add(new Arrival.DeliveryNotice(report.destination(), report.origin(), body, clockNs.getAsLong()));
        if (dropReason != null) observer.dropped(gateway.id(), dropReason, report.destination());
    }

    private synchronized @Nullable DropReason add(Arrival arrival) {
        if (!listening) return DropReason.SHUTDOWN;
        if (arrivals.isFull()) return DropReason.QUEUE_FULL;
        arrivals.add(List.of(arrival));
        return null;
    }

    public synchronized boolean isListening() {
        return listening;
    }

    @Override
    public synchronized void stopListening(Duration timeout, Consumer<Subscriber> tooLate) {
        endArrivals();
    }

    /** Later arrivals are dropped, and counted through the link's observer. */
    private void endArrivals() {
        listening = false;
        arrivals.finish();
    }

    @Override
    public Sink<List<Departure>, CompletionStage<Done>> departures() {
        return Flow.<List<Departure>>create()
                .watchTermination((unused, ended) -> ended.thenRun(this::noMoreComing))
                .mapAsync(1, this::offer)
                .toMat(Sink.ignore(), (unused, pulled) -> pulled.thenCompose(done -> allSettled));
    }

    public synchronized CompletionStage<Done> offer(List<Departure> batch) {
        offered.addAll(batch);
        unsettled += batch.size();
        if (!linkCanSend || closed) returnOffered();
        if (!noMoreComing) demand = new CompletableFuture<>();
        wakeSignal.signal();
        return demand;
    }

    private synchronized void noMoreComing() {
        noMoreComing = true;
        demand.complete(Done.done());
        if (unsettled == 0) allSettled.complete(Done.done());
    }

    /** Sets whether the link can send. If it cannot, the telegrams that it has not taken return to the gateway. */
    public synchronized void setSending(boolean canSend) {
        linkCanSend = canSend;
        if (!canSend) returnOffered();
    }

    private void returnOffered() {
        while (!offered.isEmpty()) settle(offered.remove()::returned);
    }

    /** Returns the next departure. If none is waiting, asks the gateway for more and returns null. */
    public @Nullable Departure take() {
        return take(1);
    }

    /** Like {@link #take()}, for a link that could send {@code freeSlots} telegrams at once. */
    public synchronized @Nullable Departure take(int freeSlots) {
        wantedCount = freeSlots;
        // A block or a pause may have come while the link was busy with another telegram.
        while (!offered.isEmpty() && offered.element().isWithheld()) settle(offered.remove()::returned);
        if (offered.isEmpty() && !closed) demand.complete(Done.done());
        return offered.poll();
    }

    /** Returns how many departures the link could send at once when it last asked. */
    public int wantedCount() {
        return wantedCount;
    }

    /** Every departure that was taken must be settled through this method, exactly once. */
    public synchronized void settle(Runnable settlement) {
        try {
            settlement.run();
        } catch (RuntimeException fault) {
            context.onFailure("failed to settle a telegram", fault);
        }
        if (--unsettled == 0 && noMoreComing) allSettled.complete(Done.done());
    }

    /** Settles a departure on which the link's own code failed. It counts as a failed send, so the store retries. */
    public void dropAfterFault(Departure departure, RuntimeException fault) {
        context.onFailure("failed on a telegram", fault);
        settle(() -> departure.dropped(DropReason.SEND_FAILED));
    }

    public synchronized boolean isClosed() {
        return closed;
    }

    @Override
    public synchronized CompletionStage<Done> close() {
        closed = true;
        endArrivals();
        returnOffered();
        noMoreComing();
        wakeSignal.signal();
        return allSettled;
    }
}
