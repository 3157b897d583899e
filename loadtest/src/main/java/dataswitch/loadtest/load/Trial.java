package dataswitch.loadtest.load;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.loadtest.endpoint.DeliveryListener;
import dataswitch.loadtest.endpoint.TestEndpoints;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.HdrHistogram.Histogram;

/** Sends the flows for a set time, and then waits for the telegrams in flight. It runs on the caller's thread. */
final class Trial {
    private static final long SECOND_NS = 1_000_000_000;
    private static final long LONGEST_PAUSE_NS = MILLISECONDS.toNanos(10);
    /** A duplicate arrives after the original, so a trial waits this long after the last delivery. */
    private static final long LINGER_NS = MILLISECONDS.toNanos(100);
    /** If deliveries keep trickling in, the final wait ends after this many loss timeouts. */
    private static final int LONGEST_DRAIN = 20;

    private static final long DRAIN_AFTER_INTERRUPT_NS = 3 * SECOND_NS;

    private static final int MAX_POLLS = 16;

    /** The input of a trial. A probe ends each flow at its first delivery, and shows no progress. */
    record Plan(String name, List<Flow> flows, Duration duration, Duration lossTimeout, int tag, boolean isProbe) {}

    private final Plan plan;
    private final TestEndpoints testEndpoints;
    private final LoadEnvironment environment;
    private final List<FlowRun> runs = new ArrayList<>();
    private final List<TrialResult.Second> timeline = new ArrayList<>();
    private final Histogram thisSecond = new Histogram(3);
    private final DeliveryListener deliveryListener = this::onDelivery;
    private long startNs;
    private long durationNs;
    private long pausedNs;
    private long unrecognized;
    private long sentBefore;
    private long deliveredBefore;

    Trial(Plan plan, TestEndpoints testEndpoints, LoadEnvironment environment) throws IOException {
        this.plan = plan;
        this.testEndpoints = testEndpoints;
        this.environment = environment;
        this.durationNs = plan.duration.toNanos();
        for (Flow flow : plan.flows) {
            runs.add(new FlowRun(flow, runs.size(), testEndpoints.sender(flow.in(), flow.concurrency()), plan));
        }
    }

    TrialResult run() throws IOException {
        long overflowedBefore = testEndpoints.overflowed(environment.kernelDrops());
        long processorBeforeNs = environment.processorTimeNs();
        startNs = environment.nowNs();
        while (elapsedNs() < durationNs && !isCutShort()) step(true);
        durationNs = Math.max(1, Math.min(durationNs, elapsedNs()));
        long usedNs = Math.max(elapsedNs() - pausedNs, environment.processorTimeNs() - processorBeforeNs);
        double busyShare = Math.min(1, (double) usedNs / Math.max(1, elapsedNs()));
        runs.forEach(run -> run.endAt(durationNs));
        drain();
        if (sum(FlowRun::sent) > sentBefore || sum(FlowRun::delivered) > deliveredBefore) closeSecond();
        return result(busyShare, testEndpoints.overflowed(environment.kernelDrops()) - overflowedBefore);
    }

    private boolean isCutShort() {
        if (!plan.isProbe) return environment.isInterrupted();
        return environment.isInterrupted() || runs.stream().allMatch(run -> run.delivered() > 0);
    }

    private void drain() throws IOException {
        long lossTimeoutNs = plan.lossTimeout.toNanos();
        long endNs = durationNs + LONGEST_DRAIN * lossTimeoutNs;
        for (long nowNs = elapsedNs(); nowNs < endNs; nowNs = elapsedNs()) {
            boolean interrupted = environment.isInterrupted();
            if (interrupted) endNs = Math.min(endNs, nowNs + DRAIN_AFTER_INTERRUPT_NS);
            boolean sends = !interrupted && nowNs < durationNs + lossTimeoutNs;
            long lastActiveNs = 0;
            boolean isDone = true;
            for (FlowRun run : runs) {
                lastActiveNs = Math.max(lastActiveNs, run.lastActiveNs());
                isDone &= run.inFlight() == 0 && run.sender().isIdle() && !(sends && run.nextDueNs() != Long.MAX_VALUE);
            }
            if (nowNs - lastActiveNs > (isDone ? LINGER_NS : lossTimeoutNs)) return;
            step(sends);
        }
    }

    /**
     * Pauses after every step that did not fill a batch, so that the time outside pauses measures the generator's load.
     */
    private void step(boolean sends) throws IOException {
        int polls = 1;
        while (testEndpoints.poll(deliveryListener) && polls < MAX_POLLS) polls++;
        boolean more = polls > 1;
        long pauseUntilNs = elapsedNs() + LONGEST_PAUSE_NS;
        for (FlowRun run : runs) {
            if (plan.isProbe && run.delivered() > 0) run.endAt(elapsedNs());
            // Finish ended connections first, to make room for this step's telegrams.
            if (run.sender().usesConnections()) run.sender().flush();
            if (sends) more |= run.sendDue(elapsedNs());
            run.sender().flush();
            pauseUntilNs = run.inFlight() > 0 || !run.sender().isIdle() ? 0 : Math.min(pauseUntilNs, run.nextDueNs());
        }
        while (elapsedNs() >= (timeline.size() + 1) * SECOND_NS) closeSecond();
        if (more) return;
        long nowNs = elapsedNs();
        environment.pause(Math.max(1, pauseUntilNs - nowNs));
        pausedNs += elapsedNs() - nowNs;
    }

    private void onDelivery(Subscriber destination, Bytes telegram, long atNs) {
        Stamp stamp = Stamp.find(telegram);
        if (stamp == null
                || stamp.tag() != plan.tag
                || stamp.flow() >= runs.size()
                || !runs.get(stamp.flow()).onDelivery(destination, telegram, stamp, atNs - startNs, thisSecond)) {
            unrecognized++;
        }
    }

    private void closeSecond() {
        TrialResult.Second second = new TrialResult.Second(
                timeline.size() + 1L,
                sum(FlowRun::sent) - sentBefore,
                sum(FlowRun::delivered) - deliveredBefore,
                sum(FlowRun::inFlight),
                FlowFigures.Latency.of(thisSecond));
        timeline.add(second);
        sentBefore += second.sent();
        deliveredBefore += second.delivered();
        thisSecond.reset();
        if (!plan.isProbe) environment.progress(ReportText.progress(plan.name, second));
    }

    private TrialResult result(double busyShare, long overflowed) {
        Map<String, FlowFigures> flows = new LinkedHashMap<>();
        runs.forEach(run -> flows.put(run.flow().name(), FlowRun.figuresOf(List.of(run), durationNs)));
        FlowFigures total = FlowRun.figuresOf(runs, durationNs);
        return new TrialResult(
                (double) durationNs / SECOND_NS,
                total,
                flows,
                unrecognized,
                overflowed,
                busyShare,
                GeneratorSaturation.of(total, busyShare, overflowed, sum(FlowRun::heldForConnection)),
                null,
                TrialResult.Percentile.of(FlowRun.latencyOf(runs)),
                timeline);
    }

    private long sum(ToLongFunction<FlowRun> figure) {
        return runs.stream().mapToLong(figure).sum();
    }

    private long elapsedNs() {
        return environment.nowNs() - startNs;
    }
}
