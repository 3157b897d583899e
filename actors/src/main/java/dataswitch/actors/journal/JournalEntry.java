package dataswitch.actors.journal;

import dataswitch.protocol.Subscriber;
import dataswitch.streams.CopyId;
import dataswitch.streams.link.DeliveryStage;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that the journal knows of one copy, from all nodes. The steps are in order of time. */
public record JournalEntry(CopyId copyId, Step.Ends ends, List<LoggedStep> steps) {
    /** The order of a search: the newest telegram first, and its copies from 0. */
    public static final Comparator<CopyId> NEWEST_FIRST =
            Comparator.comparing(CopyId::telegram).reversed().thenComparingInt(CopyId::number);

    /** A link may hold a telegram a little past its expiry, and a late report may be under way. */
    private static final Duration EXPIRY_GRACE = Duration.ofMinutes(5);

    private static final Duration REPORT_GRACE = Duration.ofSeconds(5);

    /** How long after a node has handed a copy on the next node's step may still be unwritten. */
    private static final Duration HAND_OVER_GRACE = Duration.ofSeconds(5);

    /** Empty if no step tells the copy's ends, as after an erasure. */
    public static Optional<JournalEntry> of(CopyId copyId, List<LoggedStep> unordered) {
        List<LoggedStep> steps = unordered.stream()
                .sorted(Comparator.comparing(
                                (LoggedStep logged) -> !logged.step().kind().isFirst())
                        .thenComparingLong(logged -> logged.step().afterMicros()))
                .toList();
        return steps.stream()
                .flatMap(logged -> Stream.ofNullable(logged.step().ends()))
                .findFirst()
                .map(ends -> new JournalEntry(copyId, ends, steps));
    }

    /** {@code isAlive} tells whether the node that recorded a step is still in the same run. */
    public CopyState state(Instant now, Predicate<LoggedStep> isAlive) {
        if (all().anyMatch(
                        step -> step.isReportOf(DeliveryStage.RECEIVED) || step.isReportOf(DeliveryStage.CONSUMED))) {
            return CopyState.RECEIVED;
        }
        if (last(StepKind.SENT).isPresent()) return stateAfterSending(now);
        if (last(StepKind.LOCATED).isPresent()) return CopyState.SENT;
        if (last(StepKind.DROPPED).isPresent()) return CopyState.DROPPED;
        if (now.isAfter(arrived().plusSeconds(ends.route().lifetimeS()).plus(EXPIRY_GRACE))) return CopyState.UNKNOWN;
        boolean waits = isStored() ? isInStore(now, isAlive) : isInMemory(now, isAlive);
        return waits ? CopyState.WAITING : CopyState.UNKNOWN;
    }

    /**
     * A node may have sent a stored copy just before it died. If it has not, the next owner of the destination finds
     * the copy, and records that.
     */
    private boolean isInStore(Instant now, Predicate<LoggedStep> isAlive) {
        return steps.stream()
                .filter(logged -> logged.step().kind() == StepKind.FOUND_IN_STORE)
                .reduce((earlier, later) -> later)
                .map(isAlive::test)
                .orElseGet(() ->
                        now.isBefore(last(StepKind.STORED).orElseThrow().time().plus(HAND_OVER_GRACE)));
    }

    /** The reports of a try that the store has repeated say nothing of the last try. */
    private CopyState stateAfterSending(Instant now) {
        long lastTryMicros = last(StepKind.POSTPONED).map(Step::afterMicros).orElse(Long.MIN_VALUE);
        LastTry lastTry = new LastTry();
        all().filter(step -> step.afterMicros() > lastTryMicros && memberOf(step) == null)
                .forEach(step -> replay(step, lastTry));
        CopyState verdict = lastTry.verdict();
        if (verdict != null) return verdict;
        // A link that has restarted no longer waits for the report, and cannot tell that none came.
        boolean isOverdue = last(StepKind.PART_SENT)
                .filter(part -> part.detail().reportWithinS() > 0)
                .filter(part -> now.isAfter(
                        part.time().plusSeconds(part.detail().reportWithinS()).plus(REPORT_GRACE)))
                .isPresent();
        return isOverdue ? CopyState.UNCONFIRMED : CopyState.SENT;
    }

    private static void replay(Step step, LastTry lastTry) {
        Step.Detail detail = step.detail();
        if (step.kind() == StepKind.PART_SENT) lastTry.onPartSent(detail.link(), detail.count());
        if (step.kind() != StepKind.REPORTED) return;
        for (DeliveryStage stage : DeliveryStage.values()) {
            if (step.isReportOf(stage)) lastTry.onReported(detail.link(), stage);
        }
    }

    /** Counts hand-overs for each run, because the order of two nodes' steps depends on their clocks. */
    private boolean isInMemory(Instant now, Predicate<LoggedStep> isAlive) {
        Map<Long, Integer> heldByRun = new HashMap<>();
        for (LoggedStep logged : steps) {
            StepKind kind = logged.step().kind();
            if (!isAlive.test(logged)) continue;
            if (kind.isFirst() || kind == StepKind.TAKEN_OVER) heldByRun.merge(logged.run(), 1, Integer::sum);
            if (kind == StepKind.HANDED_ON) heldByRun.merge(logged.run(), -1, Integer::sum);
        }
        Step latest = steps.get(steps.size() - 1).step();
        return heldByRun.values().stream().anyMatch(held -> held > 0)
                || (latest.kind() == StepKind.HANDED_ON
                        && last(StepKind.TAKEN_OVER).isEmpty()
                        && now.isBefore(latest.time().plus(HAND_OVER_GRACE)));
    }

    public boolean isStored() {
        return last(StepKind.STORED).or(() -> last(StepKind.FOUND_IN_STORE)).isPresent();
    }

    /** Returns the radio that sent this report, if the copy went to a group. */
    public @Nullable Subscriber memberOf(Step step) {
        Subscriber from = step.kind() == StepKind.REPORTED && step.ends() != null
                ? step.ends().destination()
                : null;
        return from == null || from.equals(ends.destination()) ? null : from;
    }

    public Instant arrived() {
        return Instant.EPOCH.plusNanos(copyId.telegram().epochNs());
    }

    public Optional<Step> last(StepKind kind) {
        return all().filter(step -> step.kind() == kind).reduce((earlier, later) -> later);
    }

    public Stream<Step> all() {
        return steps.stream().map(LoggedStep::step);
    }
}
