package dataswitch.streams.app;

import dataswitch.protocol.DropReason;
import dataswitch.protocol.TelegramId;
import org.jspecify.annotations.Nullable;

/**
 * An error for a client, as in RFC 9457.
 *
 * @param status the HTTP status that it has, or would have
 * @param reason a drop reason, or a word of the same form for an error that concerns no telegram
 * @param id the refused telegram, if the journal knows it
 */
public record Problem(
        int status, String reason, String detail, @Nullable TelegramId id) {
    public Problem(int status, String reason, String detail) {
        this(status, reason, detail, null);
    }

    public static Problem of(SendResult.Refused refused) {
        int status = switch (refused.reason()) {
            case RATE_LIMITED, OVER_QUOTA, QUEUE_FULL -> 429;
            case TOO_LONG -> 413;
            case FORBIDDEN, UNKNOWN_SOURCE, BLOCKED -> 403;
            case MALFORMED -> 400;
            default -> refused.isTemporary() ? 503 : 422;
        };
        return new Problem(status, refused.reason().toString(), refused.cause(), refused.id());
    }

    public static Problem malformed(String detail) {
        return new Problem(400, DropReason.MALFORMED.toString(), detail);
    }

    public static Problem unavailable(String detail) {
        return new Problem(503, "unavailable", detail);
    }

    /** Whether the same request may succeed later. */
    public boolean isTemporary() {
        return status == 429 || status == 503;
    }

    /** An hour for a quota, which is renewed only monthly or by an operator. */
    public int retryAfterS() {
        return reason.equals(DropReason.OVER_QUOTA.toString()) ? 3600 : 1;
    }
}
