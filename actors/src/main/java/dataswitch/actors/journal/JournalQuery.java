package dataswitch.actors.journal;

import dataswitch.protocol.Subscriber;
import dataswitch.protocol.Words;
import dataswitch.streams.link.DeliveryStage;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a search looks for. A criterion that is null or empty matches every entry.
 *
 * @param applications each must be at one end or the other: the viewer's own, and the one that is asked for
 */
public record JournalQuery(
        long sinceNs,
        long untilNs,
        @Nullable Subscribers subscribers,
        @Nullable Integer gatewayId,
        String link,
        List<String> applications,
        @Nullable CopyState state,
        String reason) {
    /**
     * With more tokens than this, most filters would match by chance, and reading them would cost more than it saves.
     */
    private static final int MAX_TOKENS = 64;

    private static final Set<String> FAILED = Set.of(Words.of(DeliveryStage.FAILED));
    private static final Set<String> UNCONFIRMED = Set.of(Words.of(DeliveryStage.UNCONFIRMED));
    private static final Set<String> RECEIVED =
            Set.of(Words.of(DeliveryStage.RECEIVED), Words.of(DeliveryStage.CONSUMED));

    /** The subscribers that are searched for, at either end. */
    public interface Subscribers {
        /** What the operator has typed. */
        String text();

        boolean matches(Subscriber subscriber);

        /** Lists all that match. Empty if a pattern stands for more than one. */
        Optional<Set<Subscriber>> listed();
    }

    /** The test for a whole entry. */
    public boolean matches(JournalEntry entry, CopyState entryState) {
        long epochNs = entry.copyId().telegram().epochNs();
        return epochNs >= sinceNs
                && epochNs <= untilNs
                && hasApplications(entry.ends())
                && hasGateway(entry.ends())
                && (state == null || state == entryState)
                && entry.all().anyMatch(step -> step.ends() != null && hasSubscriber(step.ends()))
                && (link.isEmpty()
                        || entry.all().anyMatch(step -> step.detail().link().equals(link)))
                && (reason.isEmpty()
                        || entry.last(StepKind.DROPPED)
                                .filter(drop -> drop.detail().word().equals(reason))
                                .isPresent());
    }

    /**
     * The test for a single step. At least one step of each matching entry passes it. The rarest step is chosen, so
     * that a search for failures does not have to put together every entry that went well.
     */
    boolean mayMatch(StepKind kind, Step.@Nullable Ends ends, Step.Detail detail) {
        Set<String> stages = stagesOfState();
        if (state != CopyState.DROPPED && stages.isEmpty()) {
            if (isByLink()) return detail.link().equals(link);
            return ends != null && hasApplications(ends) && hasGateway(ends) && hasSubscriber(ends);
        }
        boolean showsState = state == CopyState.DROPPED
                ? kind == StepKind.DROPPED && (reason.isEmpty() || reason.equals(detail.word()))
                : (kind == StepKind.REPORTED && stages.contains(detail.word()))
                        || (state == CopyState.UNCONFIRMED && detail.reportWithinS() > 0);
        return showsState && (ends == null || ends.source() == null || (hasGateway(ends) && hasSubscriber(ends)));
    }

    /** A block can hold a step that {@link #mayMatch} only if it has a token of each group. */
    List<List<Integer>> tokenGroups() {
        List<Integer> ofSubscribers = subscriberTokens();
        List<List<Integer>> groups = new ArrayList<>();
        if (state == CopyState.DROPPED) {
            groups.add(List.of(reason.isEmpty() ? Tokens.of(StepKind.DROPPED) : Tokens.ofText(reason)));
            if (!ofSubscribers.isEmpty()) {
                groups.add(Stream.concat(ofSubscribers.stream(), Stream.of(Tokens.NO_SOURCE))
                        .toList());
            }
        } else if (state == CopyState.UNCONFIRMED) {
            groups.add(List.of(Tokens.of(StepKind.PART_SENT), Tokens.ofText(Words.of(DeliveryStage.UNCONFIRMED))));
        } else if (!stagesOfState().isEmpty()) {
            groups.add(stagesOfState().stream().map(Tokens::ofText).toList());
            groups.add(ofSubscribers);
        } else if (isByLink()) {
            groups.add(List.of(Tokens.ofText(link)));
        } else {
            groups.add(ofSubscribers);
            if (gatewayId != null) groups.add(List.of(Tokens.ofGateway(gatewayId)));
            applications.forEach(application -> groups.add(List.of(Tokens.ofText(application))));
        }
        groups.removeIf(List::isEmpty);
        return groups;
    }

    /** Such entries are known by the step that they lack. */
    boolean isForUnfinished() {
        return state == CopyState.WAITING || state == CopyState.UNKNOWN;
    }

    private boolean isByLink() {
        return !link.isEmpty() && subscribers == null && !isForUnfinished();
    }

    /** A member's report does not name its group, so a search for a subscriber cannot start from "received". */
    private Set<String> stagesOfState() {
        if (state == CopyState.FAILED) return FAILED;
        if (state == CopyState.UNCONFIRMED) return UNCONFIRMED;
        return state == CopyState.RECEIVED && subscribers == null ? RECEIVED : Set.of();
    }

    private List<Integer> subscriberTokens() {
        if (subscribers == null) return List.of();
        int ofText = Tokens.ofText(subscribers.text());
        return subscribers
                .listed()
                .filter(listed -> listed.size() <= MAX_TOKENS)
                .map(listed -> Stream.concat(listed.stream().map(Tokens::of), Stream.of(ofText))
                        .distinct()
                        .toList())
                .orElse(List.of());
    }

    private boolean hasSubscriber(Step.Ends ends) {
        return subscribers == null
                || (ends.source() != null && subscribers.matches(ends.source()))
                || (ends.destination() != null && subscribers.matches(ends.destination()))
                || (!ends.named().isEmpty()
                        && (ends.named().equalsIgnoreCase(subscribers.text())
                                || Tokens.readingsOf(ends.named()).anyMatch(subscribers::matches)));
    }

    private boolean hasGateway(Step.Ends ends) {
        return gatewayId == null
                || gatewayId == ends.route().fromGateway()
                || gatewayId == ends.route().toGateway();
    }

    private boolean hasApplications(Step.Ends ends) {
        for (String application : applications) {
            if (!application.equals(ends.route().fromApplication())
                    && !application.equals(ends.route().toApplication())) return false;
        }
        return true;
    }
}
