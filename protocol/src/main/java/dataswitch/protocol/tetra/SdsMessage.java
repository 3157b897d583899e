package dataswitch.protocol.tetra;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import org.jspecify.annotations.Nullable;

/** What one short data message holds. */
public sealed interface SdsMessage {
    default SdsType type() {
        return SdsType.TYPE_4;
    }

    /** A status, or one of types 1 to 3. */
    record Fixed(@Override SdsType type, Bytes data) implements SdsMessage {}

    /** A message of type 4 that carries an application's data. */
    sealed interface Data extends SdsMessage {
        int pi();

        Bytes payload();
    }

    /** Type 4 below PI 128, which has no transport layer and is never acknowledged. */
    record Plain(int pi, Bytes payload) implements Data {}

    /**
     * SDS-TRANSFER. When sending, {@code serviceSelection} allows a group as the destination. When receiving, it
     * forbids a short report.
     */
    record Transfer(
            int pi,
            ReportRequest reports,
            boolean serviceSelection,
            int reference,
            @Nullable Forward forward,
            Bytes payload)
            implements Data {}

    /** Asks the network to store a transfer. {@code address} is null unless it is an SSI or a TSI. */
    record Forward(int validityCode, @Nullable TetraAddress address) {}

    /** A delivery report on a transfer. */
    sealed interface Confirmation extends SdsMessage {
        int reference();

        /** See {@link DeliveryStatus}. */
        int status();
    }

    /** SDS-REPORT. */
    record Report(int pi, boolean ackRequired, int status, int reference) implements Confirmation {}

    /** SDS-SHORT REPORT, which is sent as a status and therefore has no PI. */
    record ShortReport(int kind, int reference) implements Confirmation {
        @Override
        public SdsType type() {
            return SdsType.STATUS;
        }

        @Override
        public int status() {
            return switch (kind) {
                case 0 -> DeliveryStatus.PROTOCOL_NOT_SUPPORTED;
                case 1 -> DeliveryStatus.MEMORY_FULL;
                case 2 -> DeliveryStatus.RECEIVED;
                default -> DeliveryStatus.CONSUMED;
            };
        }
    }

    /** SDS-ACK, the answer to a report that asked for an acknowledgement. */
    record Ack(int pi, int status, int reference) implements SdsMessage {}

    /** Bytes that are not a valid message. */
    record Malformed(String cause) implements SdsMessage {}
}
