package dataswitch.loadtest.cell;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Simulates the uplink for messages that take two half slots.
 *
 * <p>A first try uses the current half slot if that slot is open. Every other try uses a random half slot of the next
 * access frame. A try succeeds if it is alone in its half slot, and the next half slot is then reserved for the rest of
 * the message. There is no capture effect: tries that collide all fail.
 */
final class Uplink implements Channel {
    static final double SLOT_S = 1 / 35.5;

    private static final double DOWNLINK_LOSS = 0.01;

    /**
     * A message on the uplink. {@code ended} is called once, when the message is delivered or its last try has failed.
     */
    interface Message {
        void ended(boolean delivered);
    }

    private record Try(Message message, int number, long readySlot) {}

    private final AccessParameters access;
    private final RandomGenerator random;
    private final List<Try> fresh = new ArrayList<>();
    private final List<Try> deferred = new ArrayList<>();
    private final Deque<Try> waiting = new ArrayDeque<>();
    private final List<List<Try>> frame;
    private int framePosition;
    private @Nullable Message reservedFor;
    private long slot;
    private long offered;
    private long tries;
    private long delivered;
    private long lost;

    Uplink(AccessParameters access, RandomGenerator random) {
        this.access = access;
        this.random = random;
        this.frame = Stream.<List<Try>>generate(ArrayList::new)
                .limit(access.frameSlots())
                .toList();
    }

    @Override
    public void offer(Message message) {
        offered++;
        fresh.add(new Try(message, 1, slot));
    }

    /** Advances the time by one half slot. */
    @Override
    public void step() {
        Message finishing = reservedFor;
        reservedFor = null;
        slot++;
        if (finishing == null) {
            contend();
            return;
        }
        deferred.addAll(fresh);
        fresh.clear();
        delivered++;
        finishing.ended(true);
    }

    private void contend() {
        if (framePosition == 0) {
            while (!waiting.isEmpty() && waiting.element().readySlot <= slot) deferred.add(waiting.remove());
            deferred.forEach(next -> frame.get(random.nextInt(frame.size())).add(next));
            deferred.clear();
        }
        List<Try> together = frame.get(framePosition);
        framePosition = (framePosition + 1) % frame.size();
        together.addAll(fresh);
        fresh.clear();
        tries += together.size();
        if (together.size() == 1) reservedFor = together.remove(0).message;
        for (Try failed : together) {
            if (failed.number < access.tries()) {
                waiting.add(new Try(failed.message, failed.number + 1, slot + access.waitingSlots()));
            } else {
                lost++;
                failed.message.ended(false);
            }
        }
        together.clear();
    }

    @Override
    public double downlinkLoss() {
        return DOWNLINK_LOSS;
    }

    @Override
    public double nowS() {
        return (double) slot * SLOT_S;
    }

    Counts counts() {
        return new Counts(nowS(), offered, tries, delivered, lost);
    }

    /** Totals since the start. */
    record Counts(double timeS, long offered, long tries, long delivered, long lost) {
        Rates since(Counts earlier) {
            double spanS = timeS - earlier.timeS;
            return new Rates(
                    timeS,
                    (double) (offered - earlier.offered) / spanS,
                    (double) (tries - earlier.tries) / spanS,
                    (double) (delivered - earlier.delivered) / spanS,
                    (double) (lost - earlier.lost) / spanS);
        }
    }
}
