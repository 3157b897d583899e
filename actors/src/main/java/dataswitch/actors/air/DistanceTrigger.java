package dataswitch.actors.air;

import dataswitch.actors.location.GrantedDistance;
import dataswitch.actors.location.GrantedDistance.Support;
import dataswitch.protocol.Address;
import dataswitch.protocol.lip.LipControl;
import dataswitch.protocol.location.Fix;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A radio's distance trigger: its granted distance, its last command, and whether the radio obeys that command. */
final class DistanceTrigger {

    /** A command may wait this long for its link. */
    private static final long COMMAND_DELAY_MS = 15_000;

    /** A radio that is first heard at this speed, in metres a second, should have reported by distance before. */
    private static final double DRIVING = 6;

    private static final int CONCLUSIVE_STREAK = 3;
    private static final int UNANSWERED_FOR_DOUBT = 2;

    private final CheckPeriod checkPeriod;
    private int grantedM;
    private int commandedM;
    private long commandedMs;
    private Support support = Support.UNKNOWN;
    private int questions;
    private int earlyStreak;
    private int lateStreak;
    private boolean seemsLost;
    private boolean tooOften;
    private long resendDelayMs = TimeTrigger.FIRST_RESEND_DELAY_MS;

    DistanceTrigger(CheckPeriod checkPeriod) {
        this.checkPeriod = checkPeriod;
    }

    void restore(GrantedDistance earlier, long nowMs) {
        grantedM = earlier.grantedM();
        commandedM = earlier.commandedM();
        support = earlier.support();
        commandedMs = nowMs;
    }

    /** The radio may have forgotten the trigger, or have new firmware. */
    void onPowerOn() {
        if (support == Support.REFUSES) support = Support.UNKNOWN;
        seemsLost = commandedM > 0;
        resendDelayMs = COMMAND_DELAY_MS;
    }

    /** The radio has missed its heartbeat, so it may have been switched off and have forgotten the trigger. */
    void onSilence() {
        seemsLost = commandedM > 0;
    }

    /** Returns true if an earlier question went unanswered, so that the radio may have missed other commands too. */
    boolean onAnswer(boolean accepted) {
        boolean isLate = questions > 1;
        questions = 0;
        if (commandedM == 0) return false;
        if (!accepted) {
            support = Support.REFUSES;
            commandedM = 0;
        } else if (support == Support.UNKNOWN) {
            support = Support.CONFIRMED;
        }
        seemsLost &= support == Support.DOUBTED;
        return isLate;
    }

    /**
     * For a report by distance. Returns the leg's length as a multiple of the distance, or empty if the leg began under
     * another command.
     */
    OptionalDouble onDistanceReport(Motion.@Nullable Leg leg, long nowMs) {
        support = Support.CONFIRMED;
        if (leg == null || nowMs - leg.durationMs() - commandedMs < COMMAND_DELAY_MS) return OptionalDouble.empty();
        checkPeriod.add(leg, commandedM);
        double ratio = leg.metres() / commandedM;
        earlyStreak = ratio < 0.8 ? earlyStreak + 1 : 0;
        lateStreak = showsLoss(leg) ? lateStreak + 1 : 0;
        tooOften = earlyStreak > CONCLUSIVE_STREAK || (tooOften && earlyStreak > 0);
        if (earlyStreak == 0 && lateStreak == 0) resendDelayMs = TimeTrigger.FIRST_RESEND_DELAY_MS;
        return OptionalDouble.of(ratio);
    }

    /** Whether a report is missing before the last one that could be judged. */
    boolean followsLoss() {
        return lateStreak > 0;
    }

    private boolean showsLoss(Motion.Leg leg) {
        return checkPeriod.showsLoss(leg, commandedM);
    }

    /** For any other report with a fix. Call this only while few reports are lost, or a loss would count as a fault. */
    void onOtherReport(Fix fix, Motion.@Nullable Leg leg, long nowMs) {
        if (commandedM == 0 || support.needsTimer() || nowMs - commandedMs < 4 * COMMAND_DELAY_MS) return;
        if (leg == null ? Motion.speedOf(fix) < DRIVING : !showsLoss(leg)) return;
        support = support == Support.DOUBTED && leg != null ? Support.IGNORES : Support.DOUBTED;
        seemsLost = support == Support.DOUBTED;
    }

    /**
     * As {@link #onOtherReport}, this needs a channel that loses little. A radio that is not heard at all is probably
     * switched off, and must not take a timer's share of the budget.
     */
    void review(long heardMs, long nowMs) {
        if (support == Support.UNKNOWN
                && questions >= UNANSWERED_FOR_DOUBT
                && heardMs > commandedMs
                && nowMs - commandedMs > 4 * COMMAND_DELAY_MS) {
            support = Support.DOUBTED;
        }
    }

    Need need(long nowMs, boolean commandsAreSent) {
        if (commandedM != grantedM) {
            if (commandedM == 0) return Need.FIRST;
            return grantedM == 0 || grantedM > commandedM ? Need.SLOW_DOWN : Need.SPEED_UP;
        }
        if (!commandsAreSent || commandedM == 0) return Need.NONE;
        if (earlyStreak >= 2 && !tooOften && resendDelayMs <= TimeTrigger.FIRST_RESEND_DELAY_MS) return Need.SLOW_DOWN;
        if (nowMs - commandedMs < resendDelayMs) return Need.NONE;
        if (earlyStreak >= 2) return Need.SLOW_DOWN;
        return seemsLost || lateStreak >= CONCLUSIVE_STREAK || needsAnswer() ? Need.RESEND : Need.NONE;
    }

    boolean needsAnswer() {
        return grantedM > 0 && support == Support.UNKNOWN;
    }

    /** Returns the command for the granted distance, and records it as sent. */
    RadioCommand nextCommand(Address radio, boolean asksForAnswer, long nowMs) {
        long delayMs = commandedM == grantedM ? 2 * resendDelayMs : 0;
        onCommanded(grantedM, nowMs);
        resendDelayMs = Math.max(resendDelayMs, Math.min(delayMs, TimeTrigger.MAX_RESEND_DELAY_MS));
        if (asksForAnswer) questions++;
        if (grantedM == 0) return new RadioCommand(radio, RadioCommand.Kind.STOP_DISTANCE, 0);
        return new RadioCommand(
                radio, asksForAnswer ? RadioCommand.Kind.DISTANCE_WITH_ANSWER : RadioCommand.Kind.DISTANCE, grantedM);
    }

    /** Also for an order to the radio's group. */
    void onCommanded(int metres, long nowMs) {
        commandedM = metres;
        commandedMs = nowMs;
        resendDelayMs = TimeTrigger.FIRST_RESEND_DELAY_MS;
        earlyStreak = 0;
        lateStreak = 0;
        seemsLost = false;
        tooOften &= metres > 0;
    }

    /** Returns the reports a second at this speed and distance. */
    static double rate(double speed, int metres) {
        return metres == 0 ? 0 : Math.min(speed / metres, 1.0 / LipControl.SHORTEST_MIN_INTERVAL_S);
    }

    int grantedM() {
        return grantedM;
    }

    void setGrantedM(int metres) {
        grantedM = metres;
    }

    int commandedM() {
        return commandedM;
    }

    Support support() {
        return support;
    }

    boolean isTooOften() {
        return tooOften;
    }
}
