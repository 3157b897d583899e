package dataswitch.loadtest.load;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dataswitch.loadtest.endpoint.TelegramSender;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import java.io.IOException;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.HdrHistogram.Histogram;

/** Sends and counts one flow in one trial. All times are measured from the start of the trial. */
final class FlowRun {
    private static final int BATCH = 256;

    private final Flow flow;
    private final TelegramSender sender;
    private final PayloadGenerator generator;
    private final DeliveryCounter counter;
    private final int tag;
    private final int index;
    private final long durationNs;
    private final long lossTimeoutNs;
    private final long failedBefore;
    private final int window;
    private final Histogram latency = new Histogram(3);
    private final Histogram ownDelay = new Histogram(3);

    private int due;
    private int sent;
    private long presumedLost;
    private long held;
    private long heldUntilNs;
    private long lastSentNs;
    private long lastDeliveredNs;

    FlowRun(Flow flow, int index, TelegramSender sender, Trial.Plan plan) {
        this.flow = flow;
        this.index = index;
        this.sender = sender;
        this.tag = plan.tag();
        this.durationNs = plan.duration().toNanos();
        this.lossTimeoutNs = plan.lossTimeout().toNanos();
        this.generator = new PayloadGenerator(flow, InstantSource.system());
        this.window = flow.pace() instanceof Pace.ClosedLoop closedLoop ? closedLoop.inFlight() : 0;
        this.due = flow.count(durationNs);
        this.counter = new DeliveryCounter(flow, window > 0 ? 0 : due * flow.copies(), sender.keepsOrder());
        this.failedBefore = sender.failed();
    }

    /** Sends up to one batch of due telegrams. Returns true if more may be due. */
    boolean sendDue(long nowNs) throws IOException {
        if (window > 0 && nowNs >= durationNs) endAt(nowNs);
        // In a closed loop, lost telegrams would otherwise fill the window for ever.
        if (window > 0 && nowNs - Math.max(lastDeliveredNs, lastSentNs) > lossTimeoutNs) presumedLost = inFlight();
        for (int i = 0; i < BATCH; i++) {
            long dueNs = nextDueNs();
            if (dueNs > nowNs || (window > 0 && inFlight() - presumedLost >= (long) window * flow.copies())) {
                return false;
            }
            if (!sender.offer(
                    flow.senders().get(sent % flow.senders().count()), generator.telegram(tag, index, sent))) {
                heldUntilNs = nowNs;
                return false;
            }
            if (window == 0) {
                ownDelay.recordValue(NANOSECONDS.toMicros(nowNs - Math.max(dueNs, heldUntilNs)));
                if (heldUntilNs - dueNs > MILLISECONDS.toNanos(GeneratorSaturation.LATE_MS)) held++;
            }
            lastSentNs = nowNs;
            sent++;
        }
        return true;
    }

    /** Ends the flow: no telegram becomes due after this time. */
    void endAt(long nowNs) {
        due = window > 0 ? sent : (int) Math.max(sent, flow.pace().countBefore(nowNs, durationNs, due));
    }

    long nextDueNs() {
        return sent < due ? flow.pace().dueNs(sent, durationNs) : Long.MAX_VALUE;
    }

    /** Counts a delivery. Returns false if this flow has sent no telegram with that stamp. */
    boolean onDelivery(Subscriber destination, Bytes telegram, Stamp stamp, long atNs, Histogram thisSecond) {
        if (stamp.number() >= sent) return false;
        if (!generator.isIntact(telegram, stamp)) {
            counter.damaged++;
        } else if (counter.add(destination, stamp.number())) {
            lastDeliveredNs = Math.max(lastDeliveredNs, atNs);
            if (window > 0) return true;
            long micros = NANOSECONDS.toMicros(Math.max(0, atNs - flow.pace().dueNs(stamp.number(), durationNs)));
            latency.recordValue(micros);
            thisSecond.recordValue(micros);
        }
        return true;
    }

    Flow flow() {
        return flow;
    }

    TelegramSender sender() {
        return sender;
    }

    long sent() {
        return sent;
    }

    long delivered() {
        return counter.delivered;
    }

    long heldForConnection() {
        return sender.usesConnections() ? held : 0;
    }

    long inFlight() {
        return (long) sent * flow.copies() - counter.delivered;
    }

    long lastActiveNs() {
        return Math.max(lastSentNs, lastDeliveredNs);
    }

    static Histogram latencyOf(List<FlowRun> runs) {
        return merged(runs, run -> run.latency);
    }

    /** Flows with the same {@code in} endpoint share one count of refusals. */
    static FlowFigures figuresOf(List<FlowRun> runs, long durationNs) {
        ToLongFunction<ToLongFunction<FlowRun>> sum =
                figure -> runs.stream().mapToLong(figure).sum();
        ToDoubleFunction<ToLongFunction<FlowRun>> seconds =
                last -> (double) runs.stream().mapToLong(last).reduce(durationNs, Math::max) / 1e9;
        Map<TelegramSender, Long> refused = new HashMap<>();
        runs.forEach(run -> refused.put(run.sender, run.sender.failed() - run.failedBefore));
        long sent = sum.applyAsLong(run -> run.sent);
        long delivered = sum.applyAsLong(FlowRun::delivered);
        return new FlowFigures(
                sent,
                sum.applyAsLong(run -> run.due - run.sent),
                refused.values().stream().mapToLong(Long::longValue).sum(),
                delivered,
                sum.applyAsLong(FlowRun::inFlight),
                sum.applyAsLong(run -> run.counter.doubled),
                sum.applyAsLong(run -> run.counter.reordered),
                sum.applyAsLong(run -> run.counter.misdelivered),
                sum.applyAsLong(run -> run.counter.damaged),
                (double) sent / seconds.applyAsDouble(run -> run.lastSentNs),
                (double) delivered / seconds.applyAsDouble(run -> run.lastDeliveredNs),
                FlowFigures.Latency.of(latencyOf(runs)),
                FlowFigures.Latency.of(merged(runs, run -> run.ownDelay)));
    }

    private static Histogram merged(List<FlowRun> runs, Function<FlowRun, Histogram> part) {
        Histogram all = new Histogram(3);
        runs.stream().map(part).forEach(all::add);
        return all;
    }
}
