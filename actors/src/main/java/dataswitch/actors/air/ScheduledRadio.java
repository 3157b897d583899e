package dataswitch.actors.air;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.location.GrantedInterval;
import dataswitch.config.location.CellSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.lip.LipControl;
import dataswitch.protocol.location.Reason;
import java.util.Optional;

/** One radio in a cell's plan: what it is granted, what it has been told, and whether it obeys. */
final class ScheduledRadio {
    /** Why it needs an order, the most pressing first. */
    enum Need {
        RELIEF,
        SPEED_UP,
        REMINDER,
        NONE
    }

    private static final long FIRST_PATIENCE_MS = MINUTES.toMillis(2);
    private static final long LONGEST_PATIENCE_MS = MINUTES.toMillis(60);

    /** How many reports a radio may be ahead of its interval. */
    private static final double TOLERATED_REPORTS = 3;

    private static final int TELLING_STREAK = 3;

    private final Address address;
    private RadioDemand demand;
    private int grantedS;
    private int toldS = GrantedInterval.UNTOLD;
    private long toldMs;
    private long heardMs;
    private long countedMs;
    private long patienceMs = FIRST_PATIENCE_MS;
    private double reportsAhead;
    private int properStreak;
    private int lateStreak;
    private boolean tooOften;
    private boolean restarted;

    ScheduledRadio(Address address, RadioDemand demand) {
        this.address = address;
        this.demand = demand;
    }

    /** The interval that meets a wish: below 30 s by polling, which only a fast radio gets, or else by a trigger. */
    static int settable(int wishedS, boolean fast) {
        return fast && isPolledAt(wishedS) ? wishedS : LipControl.intervalAtMost(wishedS);
    }

    static boolean isPolledAt(int intervalS) {
        return intervalS > 0 && intervalS < LipControl.MIN_INTERVAL_S;
    }

    /** From another cell, or from this cell's former node. */
    void inherit(GrantedInterval earlier, long nowMs) {
        grantedS = earlier.grantedS();
        toldS = earlier.toldS();
        toldMs = earlier.toldMs();
        tooOften = earlier.tooOften();
        heardMs = nowMs;
    }

    /** True if the plan has paid for this report. */
    boolean heard(Reason reason, long nowMs) {
        restarted |= reason.equals(Reason.POWER_ON);
        boolean periodic = reason.equals(Reason.INTERVAL) || reason.equals(Reason.UNKNOWN);
        if (reason.equals(Reason.ANSWER)) return isPolledAt(toldS);
        if (!periodic && !reason.equals(Reason.DISTANCE)) return false;
        long gapMs = nowMs - Math.max(heardMs, toldMs);
        heardMs = nowMs;
        if (toldS == GrantedInterval.UNTOLD) return periodic;
        judge(gapMs);
        boolean paid = hasTrigger() && periodic && (!tooOften || nowMs - countedMs >= 900L * toldS);
        if (paid) countedMs = nowMs;
        return paid;
    }

    private void judge(long gapMs) {
        double intervals = hasTrigger() ? gapMs / (1000.0 * toldS) : gapMs / (double) LONGEST_PATIENCE_MS;
        reportsAhead = Math.min(2 * TOLERATED_REPORTS, Math.max(0, reportsAhead - 1.1 * intervals) + 1);
        properStreak = intervals >= 0.9 ? properStreak + 1 : 0;
        lateStreak = hasTrigger() && intervals > 1.25 ? lateStreak + 1 : 0;
        if (reportsAhead > TOLERATED_REPORTS) tooOften = true;
        if (properStreak < TELLING_STREAK) return;
        tooOften = false;
        reportsAhead = 1;
        if (lateStreak == 0) patienceMs = FIRST_PATIENCE_MS;
    }

    /** A radio that has fallen silent no longer reports too often. */
    void review(long nowMs) {
        if (nowMs - heardMs > Math.max(5 * FIRST_PATIENCE_MS, 1000L * toldS)) tooOften = false;
    }

    /** Orders are not acknowledged, so only a radio's reports tell whether one has reached it. */
    Need need(long nowMs, boolean ordersAreSent) {
        if (toldS == GrantedInterval.UNTOLD) {
            return demand.wishes().isEmpty() ? Need.NONE : heardMs > 0 ? Need.RELIEF : Need.SPEED_UP;
        }
        if (toldS != grantedS)
            return IntervalAllocator.rate(grantedS) < IntervalAllocator.rate(toldS) ? Need.RELIEF : Need.SPEED_UP;
        if (!ordersAreSent) return Need.NONE;
        if (restarted && hasTrigger() && nowMs - toldMs >= SECONDS.toMillis(10)) return Need.SPEED_UP;
        if (nowMs - toldMs < patienceMs) return Need.NONE;
        if (reportsAhead > TOLERATED_REPORTS) return Need.RELIEF;
        boolean silent = hasTrigger() && nowMs - Math.max(heardMs, toldMs) > 3500L * toldS;
        return silent || lateStreak > TELLING_STREAK ? Need.REMINDER : Need.NONE;
    }

    /** Gives the order, unless a change of polling needs none. */
    Optional<RadioCommand> tell(long nowMs) {
        boolean silently =
                isPolledAt(grantedS) && toldS != grantedS && toldS != GrantedInterval.UNTOLD && !hasTrigger();
        patienceMs = toldS == grantedS ? Math.min(2 * patienceMs, LONGEST_PATIENCE_MS) : FIRST_PATIENCE_MS;
        toldS = grantedS;
        toldMs = nowMs;
        reportsAhead = 0;
        properStreak = 0;
        lateStreak = 0;
        restarted = false;
        if (silently) return Optional.empty();
        return Optional.of(
                new RadioCommand(address, hasTrigger() ? RadioCommand.Kind.SET : RadioCommand.Kind.STOP, toldS));
    }

    void forgetOrders() {
        toldS = GrantedInterval.UNTOLD;
        tooOften = false;
    }

    boolean hasTrigger() {
        return toldS >= LipControl.MIN_INTERVAL_S;
    }

    int wantedS() {
        return demand.wishes().stream()
                .mapToInt(wish -> settable(wish.intervalS(), demand.fast()))
                .min()
                .orElse(0);
    }

    int priority() {
        return demand.wishes().stream()
                .mapToInt(wish -> wish.share().priority())
                .max()
                .orElse(0);
    }

    /** A fixed number that favours no range of addresses. */
    int lot() {
        return address.hashCode() * 0x9E37_79B9;
    }

    GrantedInterval grant(CellSettings cell) {
        return new GrantedInterval(address, cell.name(), wantedS(), grantedS, toldS, toldMs, tooOften, cell.dryRun());
    }

    Address address() {
        return address;
    }

    RadioDemand demand() {
        return demand;
    }

    void setDemand(RadioDemand newDemand) {
        demand = newDemand;
    }

    int grantedS() {
        return grantedS;
    }

    void setGrantedS(int seconds) {
        grantedS = seconds;
    }

    int toldS() {
        return toldS;
    }

    long toldMs() {
        return toldMs;
    }

    boolean isTooOften() {
        return tooOften;
    }
}
