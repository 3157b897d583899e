package dataswitch.actors.air;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.location.GrantedInterval;
import dataswitch.protocol.Address;
import dataswitch.protocol.lip.LipControl;
import java.util.Optional;
import java.util.OptionalDouble;

/** A radio's timer: its granted interval, its last command, and whether it obeys that command. */
final class TimeTrigger {
    static final long FIRST_RESEND_DELAY_MS = MINUTES.toMillis(2);
    static final long MAX_RESEND_DELAY_MS = MINUTES.toMillis(60);

    /** How many reports a radio may be ahead of its interval. */
    private static final double TOLERATED_REPORTS = 3;

    /** This many reports in a row show which interval a radio really uses. */
    private static final int CONCLUSIVE_STREAK = 3;

    private int grantedS;
    private int commandedS = GrantedInterval.NOT_COMMANDED;
    private long commandedMs;
    private long lastReportMs;
    private long lastPeriodicMs;
    private long countedMs;
    private long resendDelayMs = FIRST_RESEND_DELAY_MS;
    private double reportsAhead;
    private int notEarlyStreak;
    private int lateStreak;
    private boolean tooOften;
    private boolean restarted;
    private boolean isCrowded;

    static double rate(int intervalS) {
        return intervalS <= 0 ? 0 : 1.0 / intervalS;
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

    void restore(GrantedInterval earlier, long nowMs) {
        grantedS = earlier.grantedS();
        commandedS = earlier.commandedS();
        commandedMs = earlier.commandedMs();
        tooOften = earlier.tooOften();
        lastReportMs = nowMs;
    }

    void onPowerOn() {
        restarted = true;
    }

    /**
     * For a periodic report: returns how many intervals have passed since the previous one. Empty unless both came
     * under the present command.
     */
    OptionalDouble intervalsSinceLast(long nowMs) {
        // A report just after the command may still be from the old timer, while the command waits for its link.
        return isSet() && lastPeriodicMs - commandedMs >= 900L * commandedS
                ? OptionalDouble.of((double) (nowMs - lastPeriodicMs) / (1000.0 * commandedS))
                : OptionalDouble.empty();
    }

    /**
     * For a periodic report, or a report from a distance trigger that the switch has not set. Returns true if the plan
     * has budgeted for it. A report by distance takes the timer's turn only under a minimum interval.
     */
    boolean onReport(boolean periodic, boolean takesTimersTurn, long nowMs) {
        long gapMs = nowMs - Math.max(lastReportMs, commandedMs);
        lastReportMs = nowMs;
        if (periodic || takesTimersTurn) lastPeriodicMs = nowMs;
        if (commandedS == GrantedInterval.NOT_COMMANDED) return periodic;
        checkInterval(gapMs);
        boolean planned =
                isSet() && (periodic || takesTimersTurn) && (!tooOften || nowMs - countedMs >= 900L * commandedS);
        if (planned) countedMs = nowMs;
        return planned;
    }

    private void checkInterval(long gapMs) {
        double intervals = isSet() ? (double) gapMs / (1000.0 * commandedS) : (double) gapMs / MAX_RESEND_DELAY_MS;
        reportsAhead = Math.min(2 * TOLERATED_REPORTS, Math.max(0, reportsAhead - 1.1 * intervals) + 1);
        notEarlyStreak = intervals >= 0.9 ? notEarlyStreak + 1 : 0;
        lateStreak = isSet() && intervals > 1.25 ? lateStreak + 1 : 0;
        if (reportsAhead > TOLERATED_REPORTS) tooOften = true;
        if (notEarlyStreak < CONCLUSIVE_STREAK) return;
        tooOften = false;
        reportsAhead = 1;
        if (lateStreak == 0) resendDelayMs = FIRST_RESEND_DELAY_MS;
    }

    /** Clears the too-often flag of a radio that has stopped reporting. */
    void review(long nowMs) {
        isCrowded = false;
        if (nowMs - lastReportMs > Math.max(5 * FIRST_RESEND_DELAY_MS, 1000L * commandedS)) tooOften = false;
    }

    /** A timer's command is not acknowledged, so only the radio's reports show whether it has arrived. */
    Need need(long nowMs, boolean commandsAreSent) {
        if (commandedS <= 0 && grantedS > 0) return Need.FIRST;
        if (commandedS == GrantedInterval.NOT_COMMANDED) return Need.NONE;
        if (commandedS != grantedS) return rate(grantedS) < rate(commandedS) ? Need.SLOW_DOWN : Need.SPEED_UP;
        if (!commandsAreSent) return Need.NONE;
        if (restarted && isSet() && nowMs - commandedMs >= SECONDS.toMillis(10)) return Need.FIRST;
        if (nowMs - commandedMs >= resendDelayMs) {
            if (reportsAhead > TOLERATED_REPORTS) return Need.SLOW_DOWN;
            if (isSilent(nowMs) || lateStreak > CONCLUSIVE_STREAK) return Need.RESEND;
        }
        return isCrowded ? Need.NEW_PHASE : Need.NONE;
    }

    /** This holds until the next review. */
    void markCrowded() {
        isCrowded = true;
    }

    /** Whether three reports are missing. With a long interval one is enough, or a lost command would cost hours. */
    boolean isSilent(long nowMs) {
        long intervalMs = 1000L * commandedS;
        return isSet()
                && nowMs - Math.max(lastReportMs, commandedMs)
                        > intervalMs + Math.min(5 * intervalMs / 2, 5 * FIRST_RESEND_DELAY_MS);
    }

    /** Whether the radio seems to have a faster timer than it is granted. */
    boolean willSlowDown() {
        return commandedS == GrantedInterval.NOT_COMMANDED ? lastReportMs > 0 : change() < 0;
    }

    /** The load that the next command adds. A radio that reports uncommanded may well report less afterwards. */
    double change() {
        return commandedS == GrantedInterval.NOT_COMMANDED && lastReportMs > 0 ? 0 : rate(grantedS) - rate(commandedS);
    }

    /**
     * Returns the command for the granted interval, and records it as sent. Empty if the radio is to be polled and its
     * timer is already stopped.
     */
    Optional<RadioCommand> nextCommand(Address radio, long nowMs) {
        boolean needsNoCommand = isPolledAt(grantedS)
                && commandedS != grantedS
                && commandedS != GrantedInterval.NOT_COMMANDED
                && !isSet();
        resendDelayMs = commandedS == grantedS && !isCrowded
                ? Math.min(2 * resendDelayMs, MAX_RESEND_DELAY_MS)
                : FIRST_RESEND_DELAY_MS;
        commandedS = grantedS;
        commandedMs = nowMs;
        reportsAhead = 0;
        notEarlyStreak = 0;
        lateStreak = 0;
        restarted = false;
        isCrowded = false;
        if (needsNoCommand) return Optional.empty();
        return Optional.of(
                new RadioCommand(radio, isSet() ? RadioCommand.Kind.SET : RadioCommand.Kind.STOP, commandedS));
    }

    void forgetCommands() {
        commandedS = GrantedInterval.NOT_COMMANDED;
        tooOften = false;
    }

    boolean isSet() {
        return commandedS >= LipControl.MIN_INTERVAL_S;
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
