package dataswitch.actors.air;

import dataswitch.config.location.AirShare;
import java.util.List;

/**
 * Everything that the applications request of one radio. A radio with no requests is to be stopped.
 *
 * @param fast whether the radio can report more often than the standard allows
 */
public record RadioDemand(List<IntervalRequest> requests, boolean fast) {
    /** One application's request for a report every {@code intervalS} seconds. */
    public record IntervalRequest(String application, AirShare share, int intervalS) {}
}
