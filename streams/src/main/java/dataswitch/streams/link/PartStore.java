package dataswitch.streams.link;

import dataswitch.config.GatewaySettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/**
 * Keeps the parts of long messages on disk, where a restarted node or another node finds them. A part is acknowledged
 * before its message is whole, and the sender will not send it again.
 */
public interface PartStore {
    /** Keeps nothing. */
    PartStore NONE = new PartStore() {
        @Override
        public boolean keeps(GatewaySettings gateway) {
            return false;
        }

        @Override
        public Optional<Map<Integer, Bytes>> add(Message message, int number, Bytes part, Duration keepTime) {
            return Optional.empty();
        }

        @Override
        public void onAnswered(Message message, boolean isAccepted) {}
    };

    /** {@code reference} tells the sender's long messages apart. */
    record Message(int gatewayId, Subscriber sender, String reference) {}

    /** Whether the parts that arrive at this gateway must be kept. */
    boolean keeps(GatewaySettings gateway);

    /**
     * Returns all parts of the message by their numbers, or empty if this part is not on disk. A part that differs from
     * an earlier one with its number starts the message anew. Blocks for up to two seconds.
     */
    Optional<Map<Integer, Bytes>> add(Message message, int number, Bytes part, Duration keepTime);

    /**
     * Deletes the parts of a message that has been accepted or dropped for good. Those of a refused message are kept
     * for as long as its sender may try again, since only the last part will come again. Does not block.
     */
    void onAnswered(Message message, boolean isAccepted);
}
