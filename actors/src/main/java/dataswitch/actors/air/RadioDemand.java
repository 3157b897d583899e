package dataswitch.actors.air;

import dataswitch.config.location.AirShare;
import java.util.List;

/**
 * All that is asked of one radio. With no wishes left, it is to be stopped.
 *
 * @param fast whether it can report more often than the standard allows
 */
public record RadioDemand(List<IntervalRequest> requests, boolean fast) {
    /** One application's wish for a report every so many seconds. */
    public record IntervalRequest(String application, AirShare share, int intervalS) {}
}
