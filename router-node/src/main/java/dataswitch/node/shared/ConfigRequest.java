package dataswitch.node.shared;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What nodes ask each other about the shared configuration. It travels as JSON, so a later release may add fields. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "question")
@JsonSubTypes({
    @JsonSubTypes.Type(value = ConfigRequest.GetState.class, name = "state"),
    @JsonSubTypes.Type(value = ConfigRequest.GetHistory.class, name = "history"),
    @JsonSubTypes.Type(value = ConfigRequest.Fetch.class, name = "fetch"),
    @JsonSubTypes.Type(value = ConfigRequest.Prepare.class, name = "prepare"),
    @JsonSubTypes.Type(value = ConfigRequest.Activate.class, name = "activate"),
    @JsonSubTypes.Type(value = ConfigRequest.Finish.class, name = "finish")
})
sealed interface ConfigRequest {
    /** Answered by {@link State}. */
    record GetState() implements ConfigRequest {}

    /** Answered by {@link History}. */
    record GetHistory() implements ConfigRequest {}

    /** Asks for a version's content from an offset on. Answered by {@link Chunk}. */
    record Fetch(long id, int offset) implements ConfigRequest {}

    /** How far a {@link Prepare} goes. */
    enum Mode {
        /** Check the version, and keep nothing. */
        DRY_RUN,
        /** Check the version, and take no other change until this one is finished. */
        CHANGE,
        /** Only take no other change. Each node checks version 1 when it starts. */
        FIRST
    }

    /** {@code source} is the node that has the content. Answered by {@link Verdict}, as the next two are. */
    record Prepare(Version version, long baseId, String source, Mode mode) implements ConfigRequest {}

    /** The prepared version is stored: route by it. */
    record Activate(long id) implements ConfigRequest {}

    /**
     * Closes what an activated version has removed, or forgets a version that was only prepared.
     *
     * @param keepsRemoved true if some node still routes by the version before
     */
    record Finish(long id, boolean keepsRemoved) implements ConfigRequest {}

    /**
     * Where a node stands.
     *
     * @param latest the newest version that it knows
     * @param running null until it has started
     */
    record State(
            boolean isShared,
            boolean isChanging,
            @Nullable Version latest,
            @Nullable Version running) {}

    record History(List<Version> versions) {}

    record Chunk(String base64, int totalBytes) {}

    /** {@code conflict} says why the node takes no change now, or is empty. */
    record Verdict(String conflict, List<ConfigError> faults) {
        static final Verdict YES = new Verdict("", List.of());
        private static final int MAX_FAULTS = 200;

        static Verdict conflict(String cause) {
            return new Verdict(cause, List.of());
        }

        static Verdict of(InvalidConfiguration invalid) {
            return new Verdict(
                    "", invalid.errors().stream().distinct().limit(MAX_FAULTS).toList());
        }
    }
}
