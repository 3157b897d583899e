package dataswitch.actors.air;

import dataswitch.config.location.AirShare;
import dataswitch.protocol.Address;
import java.util.List;
import java.util.Optional;

/**
 * Everything that the applications request of one radio. A radio with no requests is to be stopped.
 *
 * @param fast whether the radio can report more often than the standard allows
 * @param group a talkgroup that reaches this radio, and no radio of another cell
 */
public record RadioDemand(List<Request> requests, boolean fast, Optional<Address> group) {
    /** One application's request for a report every {@code intervalS} and every {@code accuracyM}. Zero means none. */
    public record Request(String application, AirShare share, int intervalS, int accuracyM) {
        /** Returns a request that meets both this request and another of the same application. */
        Request and(Request other) {
            return new Request(
                    application, share, finer(intervalS, other.intervalS), finer(accuracyM, other.accuracyM));
        }

        private static int finer(int one, int other) {
            return one == 0 || other == 0 ? one + other : Math.min(one, other);
        }
    }
}
