package dataswitch.actors.air;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.location.GrantedInterval;
import dataswitch.config.location.CellSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.lip.LipControl;
import dataswitch.protocol.location.Reason;
import java.util.Optional;

/** One radio in a cell's plan: its granted interval, its last command, and whether it obeys that command. */
final class ScheduledRadio {
    /** Why the radio needs a command, with the most urgent reason first. */
    enum Need {
        SLOW_DOWN,
        SPEED_UP,
        RESEND,
        NONE
    }

    private static final long FIRST_RESEND_DELAY_MS = MINUTES.toMillis(2);
    private static final long MAX_RESEND_DELAY_MS = MINUTES.toMillis(60);

    /** How many reports a radio may be ahead of its interval. */
    private static final double TOLERATED_REPORTS = 3;

    /** This many reports in a row show which interval a radio really uses. */
    private static final int CONCLUSIVE_STREAK = 3;

    private final Address address;
    private RadioDemand demand;
    private int grantedS;
    private int commandedS = GrantedInterval.NOT_COMMANDED;
    private long commandedMs;
    private long lastReportMs;
    private long countedMs;
    private long resendDelayMs = FIRST_RESEND_DELAY_MS;
    private double reportsAhead;
    private int notEarlyStreak;
    private int lateStreak;
    private boolean tooOften;
    private boolean restarted;

    ScheduledRadio(Address address, RadioDemand demand) {
        this.address = address;
        this.demand = demand;
    }

    /**
     * Returns the interval that meets a request. A fast radio is polled for an interval below 30 s. Every other
     * interval must be a value that a radio's time trigger accepts.
     */
    static int settable(int requestedS, boolean fast) {
        return fast && isPolledAt(requestedS) ? requestedS : LipControl.intervalAtMost(requestedS);
    }

    static boolean isPolledAt(int intervalS) {
        return intervalS > 0 && intervalS < LipControl.MIN_INTERVAL_S;
    }

    /** Continues from a grant that another cell, or this cell's previous actor, has published. */
    void restore(GrantedInterval earlier, long nowMs) {
        grantedS = earlier.grantedS();
        commandedS = earlier.commandedS();
        commandedMs = earlier.commandedMs();
        tooOften = earlier.tooOften();
        lastReportMs = nowMs;
    }

    /** Returns true if the plan has budgeted for this report. */
    boolean onReport(Reason reason, long nowMs) {
        restarted |= reason.equals(Reason.POWER_ON);
        boolean periodic = reason.equals(Reason.INTERVAL) || reason.equals(Reason.UNKNOWN);
        if (reason.equals(Reason.ANSWER)) return isPolledAt(commandedS);
        if (!periodic && !reason.equals(Reason.DISTANCE)) return false;
        long gapMs = nowMs - Math.max(lastReportMs, commandedMs);
        lastReportMs = nowMs;
        if (commandedS == GrantedInterval.NOT_COMMANDED) return periodic;
        checkInterval(gapMs);
        boolean planned = hasTrigger() && periodic && (!tooOften || nowMs - countedMs >= 900L * commandedS);
        if (planned) countedMs = nowMs;
        return planned;
    }

    private void checkInterval(long gapMs) {
        double intervals = hasTrigger() ? gapMs / (1000.0 * commandedS) : gapMs / (double) MAX_RESEND_DELAY_MS;
        reportsAhead = Math.min(2 * TOLERATED_REPORTS, Math.max(0, reportsAhead - 1.1 * intervals) + 1);
        notEarlyStreak = intervals >= 0.9 ? notEarlyStreak + 1 : 0;
        lateStreak = hasTrigger() && intervals > 1.25 ? lateStreak + 1 : 0;
        if (reportsAhead > TOLERATED_REPORTS) tooOften = true;
        if (notEarlyStreak < CONCLUSIVE_STREAK) return;
        tooOften = false;
        reportsAhead = 1;
        if (lateStreak == 0) resendDelayMs = FIRST_RESEND_DELAY_MS;
    }

    /** Clears the too-often flag of a radio that has stopped reporting. */
    void review(long nowMs) {
        if (nowMs - lastReportMs > Math.max(5 * FIRST_RESEND_DELAY_MS, 1000L * commandedS)) tooOften = false;
    }

    /** Radios do not acknowledge commands, so only a radio's reports show whether a command has arrived. */
    Need need(long nowMs, boolean commandsAreSent) {
        if (commandedS == GrantedInterval.NOT_COMMANDED) {
            return demand.requests().isEmpty() ? Need.NONE : lastReportMs > 0 ? Need.SLOW_DOWN : Need.SPEED_UP;
        }
        if (commandedS != grantedS) {
            return IntervalAllocator.rate(grantedS) < IntervalAllocator.rate(commandedS)
                    ? Need.SLOW_DOWN
                    : Need.SPEED_UP;
        }
        if (!commandsAreSent) return Need.NONE;
        if (restarted && hasTrigger() && nowMs - commandedMs >= SECONDS.toMillis(10)) return Need.SPEED_UP;
        if (nowMs - commandedMs < resendDelayMs) return Need.NONE;
        if (reportsAhead > TOLERATED_REPORTS) return Need.SLOW_DOWN;
        boolean silent = hasTrigger() && nowMs - Math.max(lastReportMs, commandedMs) > 3500L * commandedS;
        return silent || lateStreak > CONCLUSIVE_STREAK ? Need.RESEND : Need.NONE;
    }

    /**
     * Returns the command for the granted interval, and records it as sent. Empty if the radio is to be polled and its
     * timer is already stopped.
     */
    Optional<RadioCommand> nextCommand(long nowMs) {
        boolean needsNoCommand = isPolledAt(grantedS)
                && commandedS != grantedS
                && commandedS != GrantedInterval.NOT_COMMANDED
                && !hasTrigger();
        resendDelayMs =
                commandedS == grantedS ? Math.min(2 * resendDelayMs, MAX_RESEND_DELAY_MS) : FIRST_RESEND_DELAY_MS;
        commandedS = grantedS;
        commandedMs = nowMs;
        reportsAhead = 0;
        notEarlyStreak = 0;
        lateStreak = 0;
        restarted = false;
        if (needsNoCommand) return Optional.empty();
        return Optional.of(
                new RadioCommand(address, hasTrigger() ? RadioCommand.Kind.SET : RadioCommand.Kind.STOP, commandedS));
    }

    void forgetCommands() {
        commandedS = GrantedInterval.NOT_COMMANDED;
        tooOften = false;
    }

    boolean hasTrigger() {
        return commandedS >= LipControl.MIN_INTERVAL_S;
    }

    int wantedS() {
        return demand.requests().stream()
                .mapToInt(request -> settable(request.intervalS(), demand.fast()))
                .min()
                .orElse(0);
    }

    int priority() {
        return demand.requests().stream()
                .mapToInt(request -> request.share().priority())
                .max()
                .orElse(0);
    }

    /** A fixed pseudo-random number, so that no range of addresses is favoured. */
    int tieBreaker() {
        return address.hashCode() * 0x9E37_79B9;
    }

    GrantedInterval grant(CellSettings cell) {
        return new GrantedInterval(
                address, cell.name(), wantedS(), grantedS, commandedS, commandedMs, tooOften, cell.dryRun());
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

    int commandedS() {
        return commandedS;
    }

    long commandedMs() {
        return commandedMs;
    }

    boolean isTooOften() {
        return tooOften;
    }
}
