package dataswitch.actors.receipt;

import static java.util.Objects.requireNonNull;

import dataswitch.config.Refusal;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.app.SendResult;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A client's telegram that is not answered yet. It collects the drops that come before the answer, since they decide
 * the answer.
 */
public final class OpenSubmission {
    private static final Map<DropReason, String> CAUSES = Map.of(
            DropReason.RATE_LIMITED, "the client or its application is over its rate limit",
            DropReason.OVER_QUOTA, "the application has used up its monthly quota",
            DropReason.QUEUE_FULL, "the destination's queue is full",
            DropReason.STORE_FULL, "the store is full",
            DropReason.STORE_FAILED, "the store cannot be written",
            DropReason.SHUTDOWN, "the gateway is closing",
            DropReason.INTERNAL_ERROR, "the switch has met a fault of its own");

    private final TelegramId id;
    private final boolean senderRetries;
    private final List<CopyEnd> drops = new ArrayList<>(0);
    private int copies;
    private boolean answered;

    OpenSubmission(TelegramId id, boolean senderRetries) {
        this.id = id;
        this.senderRetries = senderRetries;
    }

    TelegramId id() {
        return id;
    }

    synchronized void onRouted(int copyCount) {
        copies = copyCount;
    }

    /** Returns false if the answer has been given. */
    synchronized boolean hold(CopyEnd drop) {
        return !answered && drops.add(drop);
    }

    /** Passes on the drops that are final. A drop is not final if the sender is told to try again. */
    synchronized SendResult answer(boolean isAllStored, Consumer<CopyEnd> ended) {
        answered = true;
        SendResult result =
                isAllStored && (drops.isEmpty() || drops.size() < copies) ? new SendResult.Accepted(id) : refusal();
        boolean willBeRepeated = result instanceof SendResult.Refused refused
                && (senderRetries ? refused.isTemporary() : refused.mustBeRepeated());
        if (!willBeRepeated) drops.forEach(ended);
        return result;
    }

    /** If any copy could go at a later try, the refusal is temporary. */
    private SendResult.Refused refusal() {
        return drops.stream()
                .map(this::refusalOf)
                .max(Comparator.comparing(SendResult.Refused::isTemporary))
                .filter(refused -> refused.isTemporary() || drops.size() == copies)
                .orElseGet(() -> new SendResult.Refused(
                        id, DropReason.STORE_FAILED, "The store has not answered in time. The telegram may still go."));
    }

    private SendResult.Refused refusalOf(CopyEnd drop) {
        DropReason reason = requireNonNull(drop.reason());
        Refusal rule = drop.refusal();
        String cause = rule == null ? CAUSES.getOrDefault(reason, "it was dropped as " + reason) : rule.cause();
        return new SendResult.Refused(id, reason, "The telegram is refused: " + cause + ".");
    }
}
