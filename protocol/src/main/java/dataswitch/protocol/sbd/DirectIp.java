package dataswitch.protocol.sbd;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Imei;
import dataswitch.protocol.Position;
import java.time.Instant;
import java.util.Optional;

/** One message of DirectIP. MO is from a unit, and MT to one. */
public sealed interface DirectIp {
    int MAX_MO_BYTES = 1960;
    int MAX_MT_BYTES = 1890;

    /** The network's own guess at where a unit is. */
    record Estimate(Position position, long radiusKm) {}

    /** A unit's session. The payload is empty if it only checked its mailbox, or failed. */
    record Mo(
            long cdrReference,
            Imei imei,
            int status,
            int momsn,
            int mtmsn,
            Instant time,
            Optional<Estimate> estimate,
            Bytes payload)
            implements DirectIp {
        private static final int POOR_LOCATION = 2;

        public boolean succeeded() {
            return status <= POOR_LOCATION;
        }

        public Optional<Estimate> usableEstimate() {
            return estimate.filter(it -> status < POOR_LOCATION);
        }
    }

    /** Our answer to an {@link Mo}. */
    record MoConfirmation(boolean accepted) implements DirectIp {}

    /** A message for a unit. */
    record Mt(long clientId, Imei imei, int flags, Bytes payload) implements DirectIp {}

    /** The gateway's answer to an {@link Mt}: its place in the unit's queue, or a negative error. */
    record MtConfirmation(long clientId, String imei, long autoId, int status) implements DirectIp {
        public static final int QUEUE_FULL = -5;
        public static final int NO_RESOURCES = -6;
    }
}
