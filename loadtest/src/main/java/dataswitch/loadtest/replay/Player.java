package dataswitch.loadtest.replay;

import dataswitch.loadtest.endpoint.TelegramSender;
import dataswitch.loadtest.replay.source.CapturedTelegram;
import dataswitch.loadtest.replay.source.Telegrams;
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

/** Sends each telegram when it is due, under its stand-ins. */
public final class Player {
    private static final long PATIENCE_NS = TimeUnit.SECONDS.toNanos(30);
    private static final long BUSY_NAP_NS = TimeUnit.MICROSECONDS.toNanos(50);
    private static final long IDLE_NAP_NS = TimeUnit.MILLISECONDS.toNanos(20);
    private static final int FLUSH_EVERY = 64;

    /** The time, a way to let some pass, and whether the user wants no more. */
    public record Clock(LongSupplier nowNs, LongConsumer nap, BooleanSupplier isStopped) {}

    /** {@code failed} of the {@code played} were refused or could not be sent. {@code lag} is the worst. */
    public record Progress(long played, long failed, Duration elapsed, Duration lag) {}

    private final Map<Target, TelegramSender> inlets;
    private final List<TelegramSender> distinct;
    private final Map<TelegramSender, Refusals> refusals = new HashMap<>();
    private final Selection selection;
    private final ReplaySchedule schedule;
    private final AddressMapper addressMapper;
    private final Clock clock;
    private long startNs;
    private long played;
    private long lagNs;

    public Player(
            Map<Target, TelegramSender> inlets,
            Selection selection,
            ReplaySchedule schedule,
            AddressMapper addressMapper,
            Clock clock) {
        this.inlets = Map.copyOf(inlets);
        this.distinct = inlets.values().stream().distinct().toList();
        this.selection = selection;
        this.schedule = schedule;
        this.addressMapper = addressMapper;
        this.clock = clock;
    }

    /**
     * Returns when all is sent, the limit has passed or the user stops it.
     *
     * @throws IOException also when a target takes nothing for 30 seconds
     */
    public void play(Telegrams telegrams, Duration limit) throws IOException {
        startNs = clock.nowNs.getAsLong();
        telegrams.endWhen(() -> clock.isStopped.getAsBoolean() || elapsedNs() >= limit.toNanos());
        for (ReplaySchedule.Turn turn = nextTurn(telegrams); turn != null; turn = nextTurn(telegrams)) {
            long dueNs = schedule.dueNs(turn);
            if (!awaitTurn(dueNs, limit.toNanos())) break;
            boolean isFirst = played == 0;
            send(turn);
            // The pace starts here, however long a link took to come up.
            if (isFirst) startNs = clock.nowNs.getAsLong() - dueNs;
            lagNs = Math.max(lagNs, elapsedNs() - dueNs);
        }
        long sinceNs = elapsedNs();
        while (!flush() && !clock.isStopped.getAsBoolean()) nap(sinceNs, "The last telegrams were not taken");
    }

    private ReplaySchedule.@Nullable Turn nextTurn(Telegrams telegrams) throws IOException {
        while (schedule.wantsMore()) {
            CapturedTelegram captured = telegrams.next();
            if (captured == null) break;
            Target target = selection.targetOf(RecordedPort.of(captured.recorded()));
            if (target != null) schedule.add(captured.recorded(), target);
        }
        return schedule.next();
    }

    private boolean awaitTurn(long dueNs, long limitNs) throws IOException {
        while (!clock.isStopped.getAsBoolean()) {
            long nowNs = elapsedNs();
            if (nowNs >= limitNs) return false;
            if (nowNs >= dueNs) return true;
            long longestNs = flush() ? IDLE_NAP_NS : BUSY_NAP_NS;
            clock.nap.accept(Math.min(dueNs - elapsedNs(), longestNs));
        }
        return false;
    }

    private void send(ReplaySchedule.Turn turn) throws IOException {
        Target target = turn.target();
        Subscriber sender =
                addressMapper.of(turn.recorded().sender(), target.testEndpoint().service(), turn.fleet());
        Bytes telegram = addressMapper.rewrite(turn.recorded().telegram(), turn.fleet());
        if (sender == null || telegram == null) {
            selection
                    .skips()
                    .add(
                            sender == null
                                    ? "from senders for whom no stand-in is left"
                                    : "with a header whose subscriber is no address, or has no stand-in left");
            return;
        }
        TelegramSender inlet = Objects.requireNonNull(inlets.get(target));
        long sinceNs = elapsedNs();
        while (!inlet.offer(target.sender(sender), telegram)) {
            if (clock.isStopped.getAsBoolean()) return;
            flush();
            nap(sinceNs, target.text() + " took nothing");
        }
        if (refusals.computeIfAbsent(inlet, first -> new Refusals(PATIENCE_NS))
                .areAllAfterOffer(inlet.failed(), clock.nowNs.getAsLong())) {
            throw stalled(target.text() + " took nothing");
        }
        if (++played % FLUSH_EVERY == 0) flush();
    }

    /** True if every inlet is then idle. */
    private boolean flush() throws IOException {
        boolean idle = true;
        for (TelegramSender inlet : distinct) {
            inlet.flush();
            idle &= inlet.isIdle();
        }
        return idle;
    }

    private void nap(long sinceNs, String what) throws IOException {
        if (elapsedNs() - sinceNs > PATIENCE_NS) throw stalled(what);
        clock.nap.accept(BUSY_NAP_NS);
    }

    private static IOException stalled(String what) {
        return new IOException(what + " for 30 seconds. Check that the switch runs, and that its link is up.");
    }

    private long elapsedNs() {
        return clock.nowNs.getAsLong() - startNs;
    }

    public Progress progress() {
        long failed = distinct.stream().mapToLong(TelegramSender::failed).sum();
        return new Progress(played, failed, Duration.ofNanos(elapsedNs()), Duration.ofNanos(lagNs));
    }
}
