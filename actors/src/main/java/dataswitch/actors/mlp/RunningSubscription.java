package dataswitch.actors.mlp;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.location.GeofenceState;
import dataswitch.actors.location.PositionRecord;
import dataswitch.actors.location.Track;
import dataswitch.config.geometry.Area;
import dataswitch.config.location.FleetSettings;
import dataswitch.protocol.location.Fix;
import dataswitch.protocol.location.Reason;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Decides which reports of one subscription are due. Times are in milliseconds. */
final class RunningSubscription {
    /** So that the client has its {@code req_id} before the first report. */
    static final long FIRST_DELAY_MS = 300;

    /** A periodic report that was missed by more than this, as in a restart, is skipped. */
    private static final long GRACE_MS = 30_000;

    private static final int MAX_UNSENT = 4 * NamedRadio.MAX_PER_REQUEST;

    /** The clocks of the nodes may differ by this much. A time that is further ahead means a clock was set back. */
    private static final long CLOCK_TOLERANCE_MS = 60_000;

    /** A position from another node can arrive this much later than one that was received after it. */
    private static final long REPLICATION_LAG_MS = 5000;

    private final Map<String, Integer> indexByName = new HashMap<>();
    private final int[] reported;
    private final long[] fixMs;
    private final long[] reportedMs;
    private final BitSet inside = new BitSet();
    private final List<Xml> unsent = new ArrayList<>();

    /** For a geofence only: each target's last fix. */
    private final Map<Integer, Fix> lastFixes = new HashMap<>();

    private Subscription subscription;
    private long dueMs;
    private long seenUpToMs;
    private boolean hasUnsavedProgress;

    RunningSubscription(Subscription subscription, Progress progress, VisibleRadios visibleRadios, long nowMs) {
        this.subscription = subscription;
        int count = subscription.event().isPresent() ? subscription.targets().size() : 0;
        reported = new int[count];
        fixMs = new long[count];
        reportedMs = new long[count];
        for (int i = 0; i < count; i++) {
            start(i, i < progress.reported().size() ? progress.reported().get(i) : 0, visibleRadios);
        }
        seenUpToMs = progress.seen().map(Progress.Seen::upToMs).orElse(nowMs);
        hasUnsavedProgress = count > 0 && progress.seen().isEmpty();
        if (count > 0) progress.seen().ifPresent(seen -> catchUp(seen, visibleRadios, nowMs));
        long intervalMs = subscription.interval().toMillis();
        long missedMs = Math.max(0, nowMs - GRACE_MS - subscription.startMs());
        dueMs = subscription.startMs() + (missedMs + intervalMs - 1) / intervalMs * intervalMs;
    }

    private void start(int index, int reportedBefore, VisibleRadios visibleRadios) {
        NamedRadio target = subscription.targets().get(index);
        target.names().forEach(name -> indexByName.put(name, index));
        reported[index] = reportedBefore;
        visibleRadios.track(target).flatMap(Track::lastFix).ifPresent(last -> {
            fixMs[index] = last.timeMs();
            Fix fix = last.fix().orElseThrow();
            remember(index, fix);
            subscription
                    .areaIn(visibleRadios.ownership())
                    .ifPresent(area -> inside.set(index, area.contains(fix.position())));
        });
    }

    private void remember(int index, Fix fix) {
        if (subscription.event().flatMap(Subscription.Event::area).orElse(null) instanceof TargetArea.Named) {
            lastFixes.put(index, fix);
        }
    }

    /** Takes over the targets that the client has stopped since. */
    void update(Subscription changed) {
        subscription = changed;
    }

    /** Raises the events that each target's last position shows to have happened while no node ran this. */
    private void catchUp(Progress.Seen seen, VisibleRadios visibleRadios, long nowMs) {
        boolean hasArea = subscription.hasArea();
        long sinceMs = seen.upToMs() - (hasArea ? REPLICATION_LAG_MS : 0);
        inside.clear();
        inside.or(seen.inside());
        Map<Integer, Fix> fixesAtStart = Map.copyOf(lastFixes);
        lastFixes.clear(); // These are the fixes that are now checked against what was seen.
        Arrays.fill(reportedMs, seen.upToMs());
        for (NamedRadio target : subscription.targets()) {
            visibleRadios
                    .track(target)
                    .flatMap(track -> hasArea ? track.lastFix() : Optional.of(track.lastReport()))
                    .filter(last -> last.receivedMs() > sinceMs)
                    .filter(last -> indexByName.containsKey(last.radio().name()))
                    .ifPresent(last -> onPosition(last, visibleRadios, nowMs));
        }
        fixesAtStart.forEach(lastFixes::putIfAbsent);
    }

    /** Returns the names of the radios whose positions this subscription must check. */
    Set<String> names() {
        return indexByName.keySet();
    }

    void onPosition(PositionRecord positionRecord, VisibleRadios visibleRadios, long nowMs) {
        int index = requireNonNull(indexByName.get(positionRecord.radio().name()));
        if (subscription.stopped().get(index)) return;
        NamedRadio target = subscription.targets().get(index);
        Subscription.Event event = subscription.event().orElseThrow();
        if (!visibleRadios.find(target).equals(Optional.of(positionRecord.radio()))) return;
        seenUpToMs = Math.min(nowMs + CLOCK_TOLERANCE_MS, Math.max(seenUpToMs, positionRecord.receivedMs()));
        if (fixMs[index] > nowMs + CLOCK_TOLERANCE_MS) fixMs[index] = 0;
        if (!triggers(event, index, positionRecord, visibleRadios)) return;
        boolean inTime = positionRecord.receivedMs() >= subscription.startMs()
                && positionRecord.receivedMs() <= subscription.stopMs();
        if (!inTime || reported[index] >= event.reports() || unsent.size() >= MAX_UNSENT) return;
        reported[index]++;
        hasUnsavedProgress = true;
        reportedMs[index] = positionRecord.receivedMs();
        Xml position = positionRecord.fix().isEmpty()
                ? visibleRadios.last(target, subscription.accuracy(), nowMs)
                : event.withPosition()
                        ? MlpPositionWriter.of(positionRecord, subscription.accuracy(), nowMs)
                        : MlpValueFormat.time(positionRecord.timeMs());
        unsent.add(entry(target, position));
    }

    private boolean triggers(
            Subscription.Event event, int index, PositionRecord positionRecord, VisibleRadios visibleRadios) {
        if (event.area().isEmpty()) return !positionRecord.reason().equals(Reason.POWER_OFF);
        if (positionRecord.fix().isEmpty() || positionRecord.coarse() || positionRecord.timeMs() < fixMs[index]) {
            return false;
        }
        fixMs[index] = positionRecord.timeMs();
        Fix fix = positionRecord.fix().get();
        Fix previous = lastFixes.get(index);
        remember(index, fix);
        Area area = subscription.areaIn(visibleRadios.ownership()).orElse(null);
        if (area == null) return false;
        double marginM = visibleRadios
                .ownership()
                .of(subscription.application())
                .map(FleetSettings::geofenceMarginM)
                .orElse(0.0);
        boolean seenInside = inside.get(index);
        // A reload may have moved the geofence since the previous fix. Only a radio that moves raises an event.
        boolean was = previous == null
                ? seenInside
                : GeofenceState.isInside(area, previous, seenInside, marginM).orElse(seenInside);
        boolean is = GeofenceState.isInside(area, fix, was, marginM).orElse(was);
        inside.set(index, is);
        hasUnsavedProgress |= is != seenInside;
        return switch (event.change()) {
            case MS_ENTERING -> is && !was;
            case MS_LEAVING -> was && !is;
            default ->
                is
                        && (!was
                                || positionRecord.receivedMs() - reportedMs[index]
                                        >= 0.9
                                                * (double)
                                                        subscription.interval().toMillis());
        };
    }

    /** Returns the {@code trl_pos} elements that are due, and counts them as sent. */
    List<Xml> due(Supplier<VisibleRadios> radios, long nowMs) {
        if (subscription.event().isPresent()) {
            List<Xml> events = List.copyOf(unsent);
            unsent.clear();
            return events;
        }
        long intervalMs = subscription.interval().toMillis();
        if (dueMs > subscription.startMs() && dueMs > nowMs + intervalMs + CLOCK_TOLERANCE_MS) dueMs = nowMs;
        if (nowMs < nextMs() || dueMs > subscription.stopMs()) return List.of();
        dueMs += ((nowMs - FIRST_DELAY_MS - dueMs) / intervalMs + 1) * intervalMs;
        VisibleRadios visibleRadios = radios.get();
        return subscription
                .activeTargets()
                .map(target ->
                        withTrigger(visibleRadios.estimatedOrLast("trl_pos", target, subscription.accuracy(), nowMs)))
                .toList();
    }

    /** Returns the final report of a subscription that the server cancels. */
    List<Xml> cancellation(long nowMs) {
        return List.of(entry(
                subscription.activeTargets().findFirst().orElseThrow(),
                MlpPositionWriter.error(MlpResultCode.CANCELLATION_OF_TRIGGERED_LOCATION_REQUEST, nowMs)));
    }

    private Xml entry(NamedRadio target, Xml position) {
        return withTrigger(Xml.of("trl_pos", target.xml(), position));
    }

    private Xml withTrigger(Xml entry) {
        String trigger = subscription
                .event()
                .map(event -> event.area().isPresent() ? "CHANGE_AREA" : "MS_AVAIL")
                .orElse("PERIODIC");
        return entry.with("trl_trigger", trigger);
    }

    long nextMs() {
        return subscription.event().isPresent() ? subscription.stopMs() : dueMs + FIRST_DELAY_MS;
    }

    boolean isOver(long nowMs) {
        return subscription
                .event()
                .map(event -> nowMs > subscription.stopMs()
                        || subscription.activeIndexes().allMatch(index -> reported[index] >= event.reports()))
                .orElse(dueMs > subscription.stopMs());
    }

    /** Returns the progress if it has changed since the last call. */
    Optional<Progress> takeUnsavedProgress() {
        if (!hasUnsavedProgress) return Optional.empty();
        hasUnsavedProgress = false;
        return Optional.of(
                new Progress(IntStream.of(reported).boxed().toList(), Optional.of(new Progress.Seen(seenUpToMs, (BitSet)
                        inside.clone()))));
    }

    Subscription subscription() {
        return subscription;
    }
}
