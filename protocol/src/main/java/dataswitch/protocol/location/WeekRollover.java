package dataswitch.protocol.location;

import static java.util.concurrent.TimeUnit.DAYS;

import dataswitch.protocol.Repair;
import java.time.Instant;
import java.util.List;

/**
 * GPS counts weeks in ten bits. When an old receiver's count rolls over, its dates fall 1,024 weeks behind. Its reports
 * would then all seem late, and would never replace its last position.
 */
public final class WeekRollover {
    private static final long PERIOD_S = DAYS.toSeconds(1024 * 7);

    /** How long a unit may have kept a report. Any other old date is taken to be true, as in a replay. */
    private static final long MAX_AGE_S = DAYS.toSeconds(30);

    private static final long MAX_AHEAD_S = DAYS.toSeconds(1);

    private WeekRollover() {}

    /** Moves each time that is a whole number of rollovers before the arrival, and notes the repair. */
    public static Reading correct(Reading reading, Instant arrived) {
        if (!(reading instanceof Reading.Reports reports) || !hasRolledOver(reports.all(), arrived)) return reading;
        List<LocationReport> corrected = reports.all().stream()
                .map(report -> new LocationReport(
                        report.time().plusSeconds(errorS(report, arrived)),
                        report.fix(),
                        report.reason(),
                        report.ignition(),
                        report.identifier(),
                        report.messageType(),
                        report.statuses()))
                .toList();
        return new Reading.Reports(corrected, reports.repairs(), reports.replies()).withRepair(Repair.CORRECTED_DATE);
    }

    private static boolean hasRolledOver(List<LocationReport> reports, Instant arrived) {
        for (int i = 0; i < reports.size(); i++) {
            if (errorS(reports.get(i), arrived) > 0) return true;
        }
        return false;
    }

    private static long errorS(LocationReport report, Instant arrived) {
        long behindS = arrived.getEpochSecond() + MAX_AHEAD_S - report.time().getEpochSecond();
        long restS = behindS % PERIOD_S;
        return behindS >= PERIOD_S && restS <= MAX_AHEAD_S + MAX_AGE_S ? behindS - restS : 0;
    }
}
