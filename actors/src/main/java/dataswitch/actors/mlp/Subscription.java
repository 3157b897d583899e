package dataswitch.actors.mlp;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.air.PositionRequest;
import dataswitch.actors.location.RadioId;
import dataswitch.actors.location.RadioOwnership;
import dataswitch.config.geometry.Area;
import dataswitch.config.location.FleetSettings;
import dataswitch.config.location.LocationSettings;
import dataswitch.config.location.MlpClient;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A {@code tlrr} that has been accepted.
 *
 * @param interval the time between pushed reports; with an event, the time between the radios' own reports
 * @param stopMs {@link #NEVER} if the subscription runs until the client stops it
 * @param stopped the indexes of the targets that the client has stopped. They keep their places in {@link Progress}.
 */
record Subscription(
        String id,
        String client,
        String application,
        List<NamedRadio> targets,
        Duration interval,
        long startMs,
        long stopMs,
        Optional<Event> event,
        Accuracy accuracy,
        PushAddress push,
        BitSet stopped) {
    static final long NEVER = Long.MAX_VALUE / 2;

    private static final Duration EVENT_INTERVAL = Duration.ofSeconds(60);
    private static final long CLOCK_SKEW_MS = SECONDS.toMillis(60);

    /** The kind of change that triggers a report. */
    enum Change {
        MS_ENTERING,
        MS_LEAVING,
        MS_WITHIN_AREA,
        MS_AVAIL
    }

    /** {@code reports} is the most reports that are sent for each radio. */
    record Event(Change change, Optional<TargetArea> area, boolean withPosition, int reports) {}

    static Subscription of(String id, String client, String application, Xml request, long createdMs) {
        Optional<Event> event = request.find("tlrr_event").map(Subscription::event);
        Optional<Duration> interval = request.find("interval").map(MlpValueFormat::span);
        if (event.isEmpty() && interval.isEmpty()) {
            throw MlpResultCode.SYNTAX_ERROR.because("tlrr has neither interval nor tlrr_event");
        }
        Optional<Long> stop =
                request.find("stop_time").map(it -> MlpValueFormat.time(it).toEpochMilli());
        Optional<Duration> duration = request.find("duration").map(MlpValueFormat::span);
        if (stop.isPresent() && duration.isPresent()) throw invalid("there are both stop_time and duration");
        long askedStartMs = request.find("start_time")
                .map(it -> MlpValueFormat.time(it).toEpochMilli())
                .orElse(createdMs);
        if (askedStartMs < createdMs - CLOCK_SKEW_MS) throw invalid("start_time is in the past");
        if (stop.filter(timeMs -> timeMs < askedStartMs).isPresent()) throw invalid("stop_time is before the start");
        long startMs = Math.max(askedStartMs, createdMs);
        long stopMs = Math.max(
                startMs,
                stop.or(() -> duration.map(time -> startMs + time.toMillis())).orElse(NEVER));
        if (interval.filter(Duration::isZero).isPresent() && stopMs > startMs) throw invalid("interval is zero");
        return new Subscription(
                id,
                client,
                application,
                NamedRadio.of(request),
                interval.filter(time -> !time.isZero()).orElse(EVENT_INTERVAL),
                startMs,
                stopMs,
                event,
                Accuracy.of(request, "qop"),
                PushAddress.of(request),
                new BitSet());
    }

    private static Event event(Xml event) {
        if (event.find("ms_action").isPresent()) {
            return new Event(
                    Change.valueOf(event.require("ms_action").choice("type", "MS_AVAIL")), Optional.empty(), true, 1);
        }
        Xml change = event.find("change_area")
                .orElseThrow(() -> MlpResultCode.PROTOCOL_ELEMENT_NOT_SUPPORTED.because(
                        "a tlrr_event other than ms_action and change_area"));
        if (change.attribute("type").isEmpty()) throw MlpResultCode.SYNTAX_ERROR.because("change_area has no type");
        int reports = change.find("no_of_reports")
                .map(it -> (int) MlpValueFormat.number(it))
                .orElse(1);
        if (reports < 1) throw invalid("no_of_reports");
        return new Event(
                Change.valueOf(change.choice("type", "MS_ENTERING", "MS_LEAVING", "MS_WITHIN_AREA")),
                Optional.of(TargetArea.of(change.require("target_area"))),
                change.choice("loc_estimates", "TRUE", "FALSE").equals("TRUE"),
                reports);
    }

    private static MlpResultCode.Refused invalid(String why) {
        return MlpResultCode.INVALID_PROTOCOL_ELEMENT_VALUE.because(why);
    }

    Subscription withStopped(BitSet indexes) {
        return new Subscription(
                id, client, application, targets, interval, startMs, stopMs, event, accuracy, push, indexes);
    }

    /** The indexes of the targets that have not been stopped. */
    IntStream activeIndexes() {
        return IntStream.range(0, targets.size()).filter(index -> !stopped.get(index));
    }

    Stream<NamedRadio> activeTargets() {
        return activeIndexes().mapToObj(targets::get);
    }

    /** Stops the targets that are among these radios, whatever type and leading zeros they are written with. */
    Subscription without(List<NamedRadio> radios) {
        Set<String> names = radios.stream().flatMap(NamedRadio::names).collect(Collectors.toSet());
        BitSet indexes = (BitSet) stopped.clone();
        activeIndexes()
                .filter(index -> targets.get(index).names().anyMatch(names::contains))
                .forEach(indexes::set);
        return withStopped(indexes);
    }

    /** Empty if it has no area, or names a geofence that its application does not have. */
    Optional<Area> areaIn(RadioOwnership ownership) {
        return event.flatMap(Event::area)
                .flatMap(area -> area.among(
                        ownership.of(application).map(FleetSettings::geofences).orElse(List.of())));
    }

    boolean hasArea() {
        return event.flatMap(Event::area).isPresent();
    }

    /** Empty while the settings do not allow the subscription. It is kept, since the settings may be a mistake. */
    Optional<MlpClient> clientIn(LocationSettings settings) {
        return Optional.ofNullable(settings.clients().get(client))
                .filter(it -> it.application().equals(application)
                        && push.allowedFor(it).isPresent());
    }

    /** Estimates fill the time between a radio's reports. Events come only from reports, so they keep the interval. */
    PositionRequest requestFor(RadioId radio, boolean estimates) {
        int triggerM = accuracy.triggerM();
        boolean needsNoTimer = estimates && triggerM > 0 && event.isEmpty();
        return new PositionRequest(application, radio, needsNoTimer ? Duration.ZERO : interval, triggerM);
    }

    /** Whether the radios must be told to report. {@code MS_AVAIL} only waits for a report, and uses no air time. */
    boolean needsReports(long nowMs) {
        return nowMs >= startMs
                && nowMs < stopMs
                && event.filter(it -> it.change == Change.MS_AVAIL).isEmpty();
    }
}
