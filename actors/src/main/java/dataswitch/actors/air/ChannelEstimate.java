package dataswitch.actors.air;

import dataswitch.config.location.CellSettings;
import dataswitch.protocol.air.ControlChannel;
import java.util.stream.Stream;

/**
 * Estimates the real load on a cell's uplink from the reports that arrive and those that are missing, and finds the
 * load at which the cell's success rate holds.
 *
 * <p>The success rate is the share of the reports whose predecessor arrived too. A radio that is away for a while thus
 * counts as one loss, however many reports it has missed. The inverted ALOHA curve gives the load at which that share
 * gets through. What that load has over the load that we see comes from others, and we must make room for it.
 */
final class ChannelEstimate {
    /**
     * With two tries, the curve gives 95 % at 6.1 reports a second. A real cell was measured to give that at 6.67. If a
     * network has more tries, the limit moves in other steps, but still comes to rest at the success rate.
     */
    private static final int TRIES = 2;

    private static final double AVERAGING_S = 90;

    /** As many reports are taken to have come through, so that one loss in a quiet cell changes nothing. */
    private static final double ASSUMED_REPORTS = 60;

    /** A loss shows only at the radio's next report, so the limit must move more slowly than radios report. */
    private static final double FALLING_S = 120;

    private static final double RISING_S = 1200;

    /**
     * While it backs off, the scheduler aims at this part of the allowed loss, so that chance seldom breaks the rate.
     */
    private static final double AIMED_LOSS = 0.7;

    /** Poor coverage looks like load, but backing off does not cure it. */
    private static final double LOWEST_PART = 0.2;

    private final RecentRate judged = new RecentRate(AVERAGING_S);
    private final RecentRate lost = new RecentRate(AVERAGING_S);
    private final RecentRate seen = new RecentRate(AVERAGING_S);
    private double limit = Double.POSITIVE_INFINITY;

    /** Counts uplink traffic of any kind. The cost is in short reports. */
    void onUplink(double cost) {
        seen.add(cost);
    }

    void onReport(boolean followsLoss) {
        judged.add(1);
        if (followsLoss) lost.add(1);
    }

    /** The losses of a surge have a known cause, and must not be taken for the load of others. */
    void forgetLosses() {
        lost.age(Double.POSITIVE_INFINITY);
    }

    void review(CellSettings cell, boolean isBraking, double passedS) {
        Stream.of(judged, lost, seen).forEach(rate -> rate.age(passedS));
        if (isBraking) return;
        if (cell.successRate() == 0) limit = Double.POSITIVE_INFINITY;
        if (Double.isInfinite(limit) && isSound(cell)) return;
        double aim = 1 - AIMED_LOSS * (1 - cell.successRate());
        double room = ControlChannel.SHORT_REPORTS.messagesAtSuccess(aim, TRIES) - modelledLoad();
        limit = Math.min(limit, cell.budget());
        if (room < 0) {
            double fitting = Math.min(limit, seenLoad() + room);
            limit = Math.max(LOWEST_PART * cell.budget(), limit + (fitting - limit) * Math.min(1, passedS / FALLING_S));
        } else {
            // The limit also rises while the plan does not use it, or it would outlast its cause.
            limit += room * Math.min(1, passedS / RISING_S);
            if (limit >= cell.budget()) limit = Double.POSITIVE_INFINITY;
        }
    }

    boolean isSound(CellSettings cell) {
        return success() >= cell.successRate();
    }

    double success() {
        return 1 - lost.count() / (judged.count() + ASSUMED_REPORTS);
    }

    /** The load from the radios whose messages reach the switch, including their messages that were lost. */
    private double seenLoad() {
        return seen.perSecond() / success();
    }

    private double modelledLoad() {
        return ControlChannel.SHORT_REPORTS.messagesAtSuccess(success(), TRIES);
    }

    /** The load on the channel in short reports a second, without retries. */
    double offered() {
        return Math.max(seenLoad(), modelledLoad());
    }

    /** How much load, other traffic included, the switch may see. */
    double limit(CellSettings cell) {
        return Math.min(cell.budget(), limit);
    }
}
