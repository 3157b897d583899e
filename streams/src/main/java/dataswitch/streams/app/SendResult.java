package dataswitch.streams.app;

import dataswitch.protocol.DropReason;
import dataswitch.protocol.TelegramId;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The answer to a {@link Send}. */
public sealed interface SendResult {
    /** At least one copy is on its way, and every copy for a gateway with store and forward is on disk. */
    record Accepted(TelegramId id) implements SendResult {}

    /** {@code id} is null if the switch has not looked at the telegram. */
    record Refused(@Nullable TelegramId id, DropReason reason, String cause) implements SendResult {
        private static final Set<DropReason> TEMPORARY = Set.of(
                DropReason.RATE_LIMITED,
                DropReason.OVER_QUOTA,
                DropReason.QUEUE_FULL,
                DropReason.STORE_FULL,
                DropReason.STORE_FAILED,
                DropReason.SHUTDOWN,
                DropReason.INTERNAL_ERROR);

        /** Whether the same telegram may be accepted later. */
        public boolean isTemporary() {
            return TEMPORARY.contains(reason);
        }

        /**
         * Whether the switch could not look at the telegram or could not keep it. A sender that cannot ask its client
         * to try again must do so itself, so such a refusal never gives a receipt.
         */
        public boolean mustBeRepeated() {
            return isTemporary()
                    && (id == null
                            || reason == DropReason.STORE_FULL
                            || reason == DropReason.STORE_FAILED
                            || reason == DropReason.SHUTDOWN);
        }
    }
}
