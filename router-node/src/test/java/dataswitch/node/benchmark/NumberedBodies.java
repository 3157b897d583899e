package dataswitch.node.benchmark;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Numbers the bodies that go through one relay, and checks that each comes out once. One thread sends, and one
 * receives.
 */
final class NumberedBodies {
    static final int SIZE = 64;

    private static final int DIGITS = 9;
    private static final int MAX_COUNT = 500_000_000;
    private static final long DRAIN_NS = SECONDS.toNanos(30);

    /** Letters and digits need no escape in a URL or in JSON, and fit one SMS. */
    static final String BLANK = "0".repeat(DIGITS) + "x".repeat(SIZE - DIGITS);

    private final BitSet seen = new BitSet();
    private final AtomicInteger arrived = new AtomicInteger();
    private final AtomicInteger doubled = new AtomicInteger();
    private int sent;
    private int answered;
    private int window;
    private long endNs;

    /** Starts a round, in which at most {@code inFlight} bodies are on their way or unanswered. */
    void startRound(Duration time, int inFlight) {
        window = inFlight;
        endNs = System.nanoTime() + time.toNanos();
    }

    /** Returns how many more bodies may be sent now. */
    int room() {
        if (System.nanoTime() - endNs > 0) return 0;
        return Math.min(window - inFlight(), MAX_COUNT - sent);
    }

    private int inFlight() {
        return sent - Math.min(answered, arrived.get());
    }

    /** Whether the time is up and all has arrived. Fails if a body is lost or doubled. */
    boolean isRoundOver() {
        long lateNs = System.nanoTime() - endNs;
        if (lateNs < 0 || (inFlight() > 0 && lateNs < DRAIN_NS)) return false;
        assertThat(inFlight()).as("lost or unanswered").isZero();
        assertThat(doubled.get()).as("doubled").isZero();
        return true;
    }

    /** Writes the next number into a copy of {@link #BLANK} that starts at {@code at}. */
    void number(byte[] message, int at) {
        writeDigits(message, at, DIGITS, sent++);
    }

    static void writeDigits(byte[] message, int at, int digits, int value) {
        for (int i = at + digits - 1, rest = value; i >= at; i--, rest /= 10) message[i] = (byte) ('0' + rest % 10);
    }

    void onAnswer() {
        answered++;
    }

    void onArrival(byte[] message, int at) {
        int number = 0;
        for (int i = at; i < at + DIGITS; i++) number = 10 * number + message[i] - '0';
        (seen.get(number) ? doubled : arrived).incrementAndGet();
        seen.set(number);
    }

    int sent() {
        return sent;
    }
}
