package dataswitch.node.admin;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A block as the API shows it. {@code application} is null for an admin's block. */
public record BlockView(
        String service,
        String subscriber,
        @Nullable String application,
        String reason,
        String by,
        String since,
        @Nullable String until) {
    /** The blocks in force. */
    public record Listing(List<BlockView> blocks) {}

    /** The answer to a block. {@code unsavedNodes} have it in force, but not on disk. */
    public record Blocked(BlockView block, List<String> silentNodes, List<String> unsavedNodes) {}

    /** The answer to an unblock. {@code remaining} has an admin's block that an operator may not lift. */
    public record Unblocked(
            List<BlockView> lifted, List<BlockView> remaining, List<String> silentNodes, List<String> unsavedNodes) {}

    public static BlockView of(BlockEntry entry) {
        return new BlockView(
                entry.service(),
                entry.subscriberText(),
                entry.application(),
                entry.reason(),
                entry.by(),
                Json.time(Instant.ofEpochMilli(entry.atMs())),
                entry.untilMs() == 0 ? null : Json.time(Instant.ofEpochMilli(entry.untilMs())));
    }
}
