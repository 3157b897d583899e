package dataswitch.loadtest.replay;

import dataswitch.loadtest.endpoint.TelegramSender;
import dataswitch.loadtest.endpoint.TestEndpoint;
import dataswitch.loadtest.replay.source.CapturedTelegram;
import dataswitch.loadtest.replay.source.TelegramReader;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Sends each recorded telegram when it is due, with stand-ins in place of its addresses. */
public final class Player {
    private static final long STALL_TIMEOUT_NS = TimeUnit.SECONDS.toNanos(30);
    private static final long BUSY_PAUSE_NS = TimeUnit.MICROSECONDS.toNanos(50);
    private static final long IDLE_PAUSE_NS = TimeUnit.MILLISECONDS.toNanos(20);
    private static final int FLUSH_EVERY = 64;

    /** Reads the time, pauses, and says whether the user has stopped the replay. */
    public record Clock(LongSupplier nowNs, LongConsumer pause, BooleanSupplier isStopped) {}

    /**
     * {@code failed} counts the played telegrams that were refused or could not be sent. {@code lag} is the worst lag.
     */
    public record Progress(long played, long failed, Duration elapsed, Duration lag) {}

    private final Map<Target, TelegramSender> senders;
    private final List<TelegramSender> distinct;
    private final Map<TelegramSender, RefusalDetector> refusalDetectors = new HashMap<>();
    private final TrafficSelector selector;
    private final ReplaySchedule schedule;
    private final AddressMapper addressMapper;
    private final Clock clock;
    private final PlayedTelegrams playedTelegrams = new PlayedTelegrams();
    private long startNs;
    private long played;
    private long lagNs;

    public Player(
            Map<Target, TelegramSender> senders,
            TrafficSelector selector,
            ReplaySchedule schedule,
            AddressMapper addressMapper,
            Clock clock) {
        this.senders = Map.copyOf(senders);
        this.distinct = senders.values().stream().distinct().toList();
        this.selector = selector;
        this.schedule = schedule;
        this.addressMapper = addressMapper;
        this.clock = clock;
    }

    /**
     * Returns when everything is sent, the limit has passed, or the user stops the replay.
     *
     * @throws IOException if a file or socket fails, or a target accepts nothing for 30 seconds
     */
    public void play(TelegramReader reader, Duration limit) throws IOException {
        startNs = clock.nowNs.getAsLong();
        reader.endWhen(() -> clock.isStopped.getAsBoolean() || elapsedNs() >= limit.toNanos());
        for (ReplaySchedule.ScheduledCopy copy = nextCopy(reader); copy != null; copy = nextCopy(reader)) {
            long dueNs = schedule.dueNs(copy);
            if (!awaitDueTime(dueNs, limit.toNanos())) break;
            boolean isFirst = played == 0;
            send(copy);
            // The schedule starts at the first telegram, however long a link took to come up.
            if (isFirst) startNs = clock.nowNs.getAsLong() - dueNs;
            lagNs = Math.max(lagNs, elapsedNs() - dueNs);
        }
        long sinceNs = elapsedNs();
        while (!flush() && !clock.isStopped.getAsBoolean()) {
            pauseUnlessStalled(sinceNs, "The last telegrams were not taken");
        }
    }

    private ReplaySchedule.@Nullable ScheduledCopy nextCopy(TelegramReader reader) throws IOException {
        while (schedule.wantsMore()) {
            CapturedTelegram captured = reader.next();
            if (captured == null) break;
            Target target = selector.targetOf(RecordedPort.of(captured.recorded()));
            if (target != null) schedule.add(captured.recorded(), target);
        }
        return schedule.next();
    }

    private boolean awaitDueTime(long dueNs, long limitNs) throws IOException {
        while (!clock.isStopped.getAsBoolean()) {
            long nowNs = elapsedNs();
            if (nowNs >= limitNs) return false;
            if (nowNs >= dueNs) return true;
            long longestNs = flush() ? IDLE_PAUSE_NS : BUSY_PAUSE_NS;
            clock.pause.accept(Math.min(dueNs - elapsedNs(), longestNs));
        }
        return false;
    }

    private void send(ReplaySchedule.ScheduledCopy copy) throws IOException {
        Target target = copy.target();
        Subscriber sender = copy.recorded().sender();
        // A client is known by its token, so it keeps its name.
        if (!(target.testEndpoint() instanceof TestEndpoint.Clients clients)) {
            sender = addressMapper.of(sender, target.testEndpoint().service(), copy.fleet());
        } else if (!clients.tokens().containsKey(sender.toString())) {
            selector.skips()
                    .add(
                            "from " + sender + ", who has no token in --client-tokens",
                            "from further senders without a token");
            return;
        }
        Bytes telegram = addressMapper.rewrite(copy.recorded().telegram(), copy.fleet());
        if (sender == null || telegram == null) {
            selector.skips()
                    .add(
                            sender == null
                                    ? "from senders for whom no stand-in is left"
                                    : "with a header whose subscriber is no address, or has no stand-in left");
            return;
        }
        TelegramSender telegramSender = Objects.requireNonNull(senders.get(target));
        long sinceNs = elapsedNs();
        while (!telegramSender.offer(target.sender(sender), telegram)) {
            if (clock.isStopped.getAsBoolean()) return;
            flush();
            pauseUnlessStalled(sinceNs, target.text() + " took nothing");
        }
        playedTelegrams.add(target.testEndpoint().service(), target.sender(sender), played == 0 ? 0 : elapsedNs());
        if (refusalDetectors
                .computeIfAbsent(telegramSender, first -> new RefusalDetector(STALL_TIMEOUT_NS))
                .isStalledAfterOffer(telegramSender.failed(), clock.nowNs.getAsLong())) {
            throw stalled(target.text() + " took nothing");
        }
        if (++played % FLUSH_EVERY == 0) flush();
    }

    /** Returns true if every sender is idle after the flush. */
    private boolean flush() throws IOException {
        boolean idle = true;
        for (TelegramSender telegramSender : distinct) {
            telegramSender.flush();
            idle &= telegramSender.isIdle();
        }
        return idle;
    }

    private void pauseUnlessStalled(long sinceNs, String what) throws IOException {
        if (elapsedNs() - sinceNs > STALL_TIMEOUT_NS) throw stalled(what);
        clock.pause.accept(BUSY_PAUSE_NS);
    }

    private static IOException stalled(String what) {
        return new IOException(what + " for 30 seconds. Check that the switch runs, and that its link is up.");
    }

    private long elapsedNs() {
        return clock.nowNs.getAsLong() - startNs;
    }

    /** When the first telegram was played, by the player's clock. */
    public long startNs() {
        return startNs;
    }

    public PlayedTelegrams played() {
        return playedTelegrams;
    }

    public Progress progress() {
        long failed = distinct.stream().mapToLong(TelegramSender::failed).sum();
        return new Progress(played, failed, Duration.ofNanos(elapsedNs()), Duration.ofNanos(lagNs));
    }
}
