package dataswitch.streams.link;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Finds out whether another node has received the same message. */
@FunctionalInterface
public interface DuplicateCheck {
    /** For a node that has no other nodes. */
    DuplicateCheck NONE = (key, accepted, keepTime) -> Verdict.NEW;

    /** What this node is to do with its message. */
    enum Verdict {
        NEW,
        ACCEPTED_ELSEWHERE,
        /** Another node has it, and may still refuse it. */
        PENDING_ELSEWHERE
    }

    /**
     * Blocks for a few seconds at most. The caller must then complete {@code accepted}, whose result the other nodes
     * are told for {@code keepTime}.
     */
    Verdict check(String key, CompletableFuture<Boolean> accepted, Duration keepTime);
}
