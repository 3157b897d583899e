package dataswitch.node.emergency;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.gateway.Alarm;
import dataswitch.actors.location.PositionRecord;
import dataswitch.actors.location.RadioId;
import dataswitch.protocol.Address;
import dataswitch.protocol.AddressKind;
import dataswitch.protocol.Subscriber;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One emergency, as nodes exchange and save it. It only ever moves on, so copies of it can be merged in any order.
 *
 * @param radio the unit's name: its address, or the identifier in its reports
 * @param reportsByNode how many reports each node has received
 * @param hidden true if only the id is left, because the emergency was erased or was closed as part of another
 */
public record Emergency(
        String application,
        String radio,
        Report first,
        Report last,
        Map<String, Long> reportsByNode,
        @Nullable LastFix position,
        @Nullable Step acknowledged,
        @Nullable Step closed,
        boolean hidden) {
    private static final Comparator<Report> BY_ARRIVAL =
            Comparator.comparingLong(Report::timeMs).thenComparing(Report::id);
    private static final Comparator<Step> BY_TIME =
            Comparator.comparingLong(Step::timeMs).thenComparing(Step::node).thenComparing(Step::by);
    private static final Comparator<LastFix> BY_AGE = Comparator.comparingLong(LastFix::timeMs)
            .thenComparingDouble(LastFix::latitude)
            .thenComparingDouble(LastFix::longitude);

    /** Of two closed copies, the greater is kept. */
    private static final Comparator<Emergency> BY_CLOSING = Comparator.comparing(Emergency::hidden)
            .thenComparingLong(Emergency::reports)
            .thenComparing(Emergency::last, BY_ARRIVAL)
            .thenComparing(it -> requireNonNull(it.closed), BY_TIME.reversed());

    /** In the order in which an emergency passes them. */
    public enum State {
        OPEN,
        ACKNOWLEDGED,
        CLOSED
    }

    /** One report. {@code sender} has the prefix of its kind of address, and {@code node} has received the report. */
    public record Report(
            String id,
            String telegramId,
            long timeMs,
            String node,
            String sender,
            int gateway,
            Alarm.Source source,
            String detail) {
        /** Returns null for a kind of address that only a later release knows. */
        public @Nullable Address address() {
            Subscriber subscriber = AddressKind.parsePrefixed(sender);
            return subscriber == null ? null : new Address(subscriber, gateway);
        }

        Report at(long otherMs) {
            return new Report(id, telegramId, otherMs, node, sender, gateway, source, detail);
        }

        Report withoutSender() {
            return new Report(id, telegramId, timeMs, node, "", gateway, source, "");
        }
    }

    /** Where the radio was at {@code timeMs}. {@code radiusM} is the uncertainty. */
    public record LastFix(
            double latitude, double longitude, @Nullable Double radiusM, long timeMs) {
        static @Nullable LastFix of(PositionRecord report) {
            return report.fix()
                    .map(fix -> new LastFix(
                            fix.position().latitude(),
                            fix.position().longitude(),
                            fix.radiusM().isPresent() ? fix.radiusM().getAsDouble() : null,
                            report.timeMs()))
                    .orElse(null);
        }
    }

    /** An operator's acknowledging or closing. {@code node} tells apart two steps that are otherwise alike. */
    public record Step(String by, long timeMs, String note, String node) {}

    static Emergency of(Alarm alarm, String node) {
        PositionRecord arrived = alarm.report();
        String telegramId = alarm.telegramId().toString();
        Report report = new Report(
                alarm.index() == 0 ? telegramId : telegramId + "-" + alarm.index(),
                telegramId,
                arrived.receivedMs(),
                node,
                AddressKind.prefixed(arrived.source().subscriber()),
                arrived.source().port(),
                alarm.source(),
                alarm.detail());
        return raisedBy(arrived.radio(), report, LastFix.of(arrived));
    }

    private static Emergency raisedBy(RadioId radio, Report report, @Nullable LastFix position) {
        return new Emergency(
                radio.application(),
                radio.name(),
                report,
                report,
                Map.of(report.node, 1L),
                position,
                null,
                null,
                false);
    }

    public String id() {
        return first.id;
    }

    public RadioId radioId() {
        return new RadioId(application, radio);
    }

    public State state() {
        if (closed != null) return State.CLOSED;
        return acknowledged == null ? State.OPEN : State.ACKNOWLEDGED;
    }

    public long reports() {
        return reportsByNode.values().stream().mapToLong(Long::longValue).sum();
    }

    /** A repeat counts as the latest report, even if this node's clock is behind. */
    Emergency repeatedBy(Emergency repeat) {
        return new Emergency(
                application,
                radio,
                first,
                repeat.last.at(Math.max(repeat.last.timeMs, last.timeMs + 1)),
                combine(reportsByNode, repeat.reportsByNode, Long::sum),
                greater(position, repeat.position, BY_AGE),
                acknowledged,
                null,
                false);
    }

    /** Takes the fix if it is newer than the one that the emergency has. */
    Emergency at(@Nullable LastFix fix) {
        return new Emergency(
                application,
                radio,
                first,
                last,
                reportsByNode,
                greater(position, fix, BY_AGE),
                acknowledged,
                closed,
                hidden);
    }

    Emergency acknowledgedBy(Step step) {
        return new Emergency(application, radio, first, last, reportsByNode, position, step, null, false);
    }

    Emergency closedBy(Step step) {
        return new Emergency(application, radio, first, last, reportsByNode, position, acknowledged, step, false);
    }

    /** What is left tells a node with an older copy that the emergency is over. */
    Emergency hiddenAt(long closedMs) {
        Step closing = new Step("", closedMs, "", "");
        return new Emergency(
                application, "", first.withoutSender(), last.withoutSender(), reportsByNode, null, null, closing, true);
    }

    /** Merges another node's copy of this emergency. Of two operators' steps, the earlier counts. */
    Emergency merge(Emergency copy) {
        if (closed != null && copy.closed != null) return BY_CLOSING.compare(this, copy) >= 0 ? this : copy;
        if (closed != null || copy.closed != null) return closed != null ? this : copy;
        return with(copy, Math::max, greater(acknowledged, copy.acknowledged, BY_TIME.reversed()));
    }

    /** Shows a later emergency of the same radio as part of this one. The whole is open if either part is. */
    Emergency join(Emergency later) {
        boolean isOpen = acknowledged == null || later.acknowledged == null;
        return with(later, Long::sum, isOpen ? null : greater(acknowledged, later.acknowledged, BY_TIME));
    }

    private Emergency with(Emergency other, BinaryOperator<Long> count, @Nullable Step acknowledgement) {
        return new Emergency(
                application,
                radio,
                first,
                BinaryOperator.maxBy(BY_ARRIVAL).apply(last, other.last),
                combine(reportsByNode, other.reportsByNode, count),
                greater(position, other.position, BY_AGE),
                acknowledgement,
                null,
                false);
    }

    /** If this copy has a report that the operator who closed the other copy did not see, that report opens anew. */
    Optional<Emergency> reopenedAfter(Emergency copy) {
        if (closed != null || copy.closed == null) return Optional.empty();
        boolean hasUnseen = last.timeMs > copy.last.timeMs
                || reportsByNode.entrySet().stream()
                        .anyMatch(count -> count.getValue() > copy.reportsByNode.getOrDefault(count.getKey(), 0L));
        return hasUnseen && !last.id.equals(id()) ? Optional.of(raisedBy(radioId(), last, position)) : Optional.empty();
    }

    private static Map<String, Long> combine(
            Map<String, Long> one, Map<String, Long> other, BinaryOperator<Long> count) {
        Map<String, Long> all = new HashMap<>(one);
        other.forEach((node, reports) -> all.merge(node, reports, count));
        return Map.copyOf(all);
    }

    private static <T> @Nullable T greater(@Nullable T one, @Nullable T other, Comparator<T> order) {
        if (one == null || other == null) return one == null ? other : one;
        return order.compare(one, other) >= 0 ? one : other;
    }
}
