package dataswitch.protocol.sbd;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Imei;
import dataswitch.protocol.Position;
import dataswitch.protocol.Repair;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;

/**
 * One DirectIP message. A mobile-originated (MO) message comes from a unit, and a mobile-terminated (MT) message goes
 * to a unit.
 */
public sealed interface DirectIp {
    int MAX_MO_BYTES = 1960;
    int MAX_MT_BYTES = 1890;

    /** The network's own estimate of a unit's position. */
    record Estimate(Position position, long radiusKm) {}

    /**
     * A unit's session. The payload is empty if the unit only checked its mailbox, or if the session failed.
     *
     * @param momsn {@link #NO_MOMSN} if it is not known
     * @param repairs what had to be done to read the session
     */
    record Mo(
            long cdrReference,
            Imei imei,
            int status,
            int momsn,
            int mtmsn,
            Instant time,
            Optional<Estimate> estimate,
            Bytes payload,
            Set<Repair> repairs)
            implements DirectIp {
        public static final int NO_MOMSN = -1;
        private static final int POOR_LOCATION = 2;
        private static final Set<Integer> FAILURES = Set.of(10, 12, 13, 14, 15);

        public Mo {
            repairs = Set.copyOf(repairs);
        }

        public Mo(
                long cdrReference,
                Imei imei,
                int status,
                int momsn,
                int mtmsn,
                Instant time,
                Optional<Estimate> estimate,
                Bytes payload) {
            this(cdrReference, imei, status, momsn, mtmsn, time, estimate, payload, Set.of());
        }

        /** A payload counts unless the status is known to mean a failure. */
        public boolean hasTelegram() {
            return !payload.isEmpty() && !FAILURES.contains(status);
        }

        public boolean succeeded() {
            return status <= POOR_LOCATION;
        }

        public Optional<Estimate> usableEstimate() {
            return estimate.filter(it -> status < POOR_LOCATION);
        }
    }

    /** The switch's answer to an {@link Mo}. */
    record MoConfirmation(boolean accepted) implements DirectIp {}

    /** A message for a unit. */
    record Mt(long clientId, Imei imei, int flags, Bytes payload) implements DirectIp {}

    /**
     * Iridium's answer to an {@link Mt}. {@code status} is the position in the unit's queue, or a negative error code.
     */
    record MtConfirmation(long clientId, String imei, long autoId, int status) implements DirectIp {
        public static final int QUEUE_FULL = -5;
        public static final int NO_RESOURCES = -6;

        /** Whether the status is an error that can clear up by itself. */
        public boolean isTemporary() {
            return status == QUEUE_FULL || status == NO_RESOURCES;
        }
    }
}
