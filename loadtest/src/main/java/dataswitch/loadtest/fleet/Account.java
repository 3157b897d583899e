package dataswitch.loadtest.fleet;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * Matches what comes out of the switch with what is expected. A position or a status has no room for a number, so a
 * telegram is known by its kind, its radio and a mark taken from its content. Times are from the start of the test.
 */
public final class Account {
    /** Beyond this many, the oldest expected telegram is given up, and so counts as lost. */
    private static final int MAX_EXPECTED = 1_000_000;

    private static final int MAX_REMEMBERED = 100_000;
    private static final int MAX_NAMED_EMERGENCIES = 1000;

    record Key(Kind kind, String radio, String mark) {}

    /** One emergency. {@code tookNs} is empty if it never reached its client. */
    public record Emergency(String radio, long dueNs, OptionalLong tookNs) {}

    /** How a telegram came out. */
    enum Outcome {
        INTACT,
        RADIO_OFF,
        DAMAGED,
        MISDELIVERED
    }

    private record Expected(Key key, long number, long dueNs) {}

    private record Sender(Kind kind, String radio) {}

    private final Map<Kind, Tally> tallies = new EnumMap<>(Kind.class);
    private final Map<Key, Deque<Expected>> byKey = new HashMap<>();
    private final Set<Expected> byAge = new LinkedHashSet<>();
    private final Map<Key, Outcome> ended = Recent.map(MAX_REMEMBERED);
    private final Map<Sender, Long> lastNumbers = new HashMap<>();
    private final Histogram recentUs = new Histogram(3);
    private final List<Emergency> troubled = new ArrayList<>();
    private final long emergencyLimitNs;
    private long numbers;
    private long lateEmergencies;
    private long strangers;
    private long lastActiveNs;

    /** An emergency that takes longer than {@code emergencyLimit} is late. */
    public Account(Duration emergencyLimit) {
        this.emergencyLimitNs = emergencyLimit.toNanos();
        for (Kind kind : Kind.values()) tallies.put(kind, new Tally());
    }

    void expect(Key key, long dueNs) {
        if (byAge.size() == MAX_EXPECTED) giveUpOldest();
        Expected expected = new Expected(key, numbers++, dueNs);
        byKey.computeIfAbsent(key, any -> new ArrayDeque<>(1)).add(expected);
        byAge.add(expected);
        tally(key.kind).sent++;
        lastActiveNs = Math.max(lastActiveNs, dueNs);
    }

    void unsent(Key key, long dueNs) {
        tally(key.kind).unsent++;
        if (key.kind == Kind.EMERGENCY) name(new Emergency(key.radio, dueNs, OptionalLong.empty()));
    }

    void arrived(Key key, Outcome outcome, long atNs) {
        Tally tally = tally(key.kind);
        if (!byKey.containsKey(key)) {
            if (ended.containsKey(key)) tally.doubled++;
            else strangers++;
            return;
        }
        if (outcome == Outcome.MISDELIVERED) {
            tally.misdelivered++;
            return;
        }
        Expected expected = take(key);
        ended.put(key, outcome);
        lastActiveNs = Math.max(lastActiveNs, atNs);
        if (outcome == Outcome.DAMAGED) tally.damaged++;
        if (outcome == Outcome.RADIO_OFF) tally.radioOff++;
        if (outcome == Outcome.INTACT) delivered(expected, Math.max(0, atNs - expected.dueNs));
    }

    private void delivered(Expected expected, long tookNs) {
        Key key = expected.key;
        Tally tally = tally(key.kind);
        tally.delivered++;
        tally.latencyUs.recordValue(NANOSECONDS.toMicros(tookNs));
        recentUs.recordValue(NANOSECONDS.toMicros(tookNs));
        if (key.kind.keepsOrder()
                && lastNumbers.merge(new Sender(key.kind, key.radio), expected.number, Math::max) > expected.number) {
            tally.reordered++;
        }
        if (key.kind == Kind.EMERGENCY && tookNs > emergencyLimitNs) {
            lateEmergencies++;
            name(new Emergency(key.radio, expected.dueNs, OptionalLong.of(tookNs)));
        }
    }

    /** Returns how this telegram came out, or null if it has not. */
    @Nullable
    Outcome outcomeOf(Key key) {
        return ended.get(key);
    }

    void order(boolean isRadioOff) {
        Tally orders = tally(Kind.ORDER);
        orders.sent++;
        if (isRadioOff) orders.radioOff++;
        else orders.delivered++;
    }

    void stranger() {
        strangers++;
    }

    /** Stops waiting for what was due before this time, so that no later telegram is taken for it. */
    public void giveUpBefore(long dueNs) {
        while (!byAge.isEmpty() && byAge.iterator().next().dueNs < dueNs) giveUpOldest();
    }

    private void giveUpOldest() {
        Expected lost = take(byAge.iterator().next().key);
        if (lost.key.kind == Kind.EMERGENCY) name(new Emergency(lost.key.radio, lost.dueNs, OptionalLong.empty()));
    }

    private Expected take(Key key) {
        Deque<Expected> alike = requireNonNull(byKey.get(key));
        Expected oldest = alike.remove();
        if (alike.isEmpty()) byKey.remove(key);
        byAge.remove(oldest);
        return oldest;
    }

    private void name(Emergency emergency) {
        if (troubled.size() < MAX_NAMED_EMERGENCIES) troubled.add(emergency);
    }

    public Tally tally(Kind kind) {
        return requireNonNull(tallies.get(kind));
    }

    public long sum(ToLongFunction<Tally> figure) {
        return tallies.values().stream().mapToLong(figure).sum();
    }

    /** The latencies of all kinds since the caller last reset this histogram. */
    public Histogram recentUs() {
        return recentUs;
    }

    /** Returns the first emergencies that were lost or late, the lost before the late. */
    public List<Emergency> troubledEmergencies() {
        return troubled.stream()
                .sorted(Comparator.comparing((Emergency it) -> it.tookNs.isPresent())
                        .thenComparingLong(Emergency::dueNs))
                .toList();
    }

    public long lateEmergencies() {
        return lateEmergencies;
    }

    /** Returns how many telegrams came out that were never expected. */
    public long strangers() {
        return strangers;
    }

    public boolean expectsMore() {
        return !byAge.isEmpty();
    }

    /** When an expected telegram was last due or last came. Orders do not count, because they never end. */
    public long lastActiveNs() {
        return lastActiveNs;
    }
}
