package dataswitch.actors.mlp;

import dataswitch.actors.location.PositionRecord;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A {@code slir} or an {@code eme_lir}.
 *
 * @param maxAge how old a position may be and still count as current, if the client has given an age
 * @param timeout how long to wait for radios that are polled
 */
record ImmediateRequest(
        List<NamedRadio> targets,
        LocationType locationType,
        boolean emergency,
        Optional<Duration> maxAge,
        Duration timeout,
        Accuracy accuracy) {
    private static final int MAX_IN_EMERGENCY = 10;
    private static final Duration CURRENT_FOR = Duration.ofSeconds(10);
    private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(15);
    private static final Duration LOW_DELAY = Duration.ofSeconds(5);

    /** Shorter than the idle timeout of an HTTP connection. */
    private static final Duration MAX_TIMEOUT = Duration.ofSeconds(45);

    /** The values of {@code loc_type}. */
    enum LocationType {
        CURRENT,
        LAST,
        CURRENT_OR_LAST,
        LAST_OR_CURRENT,
        INITIAL
    }

    static ImmediateRequest of(Xml request) {
        Duration timeout = request.find("eqop", "resp_timer")
                .map(ImmediateRequest::seconds)
                .orElseGet(() -> switch (request.find("eqop", "resp_req")
                        .orElse(Xml.of("resp_req"))
                        .choice("type", "DELAY_TOL", "LOW_DELAY", "NO_DELAY")) {
                    case "NO_DELAY" -> Duration.ZERO;
                    case "LOW_DELAY" -> LOW_DELAY;
                    default -> DEFAULT_TIMEOUT;
                });
        List<NamedRadio> targets = NamedRadio.of(request);
        if (request.name().equals("eme_lir") && targets.size() > MAX_IN_EMERGENCY) {
            throw MlpResultCode.TOO_MANY_POSITION_ITEMS.because("the limit is " + MAX_IN_EMERGENCY);
        }
        return new ImmediateRequest(
                targets,
                LocationType.valueOf(request.find("loc_type")
                        .orElse(Xml.of("loc_type"))
                        .choice(
                                "type",
                                Stream.of(LocationType.values())
                                        .map(LocationType::name)
                                        .toArray(String[]::new))),
                request.name().equals("eme_lir"),
                request.find("eqop", "max_loc_age").map(ImmediateRequest::seconds),
                Collections.min(List.of(timeout, MAX_TIMEOUT)),
                Accuracy.of(request, "eqop"));
    }

    private static Duration seconds(Xml element) {
        return Duration.ofSeconds((long) MlpValueFormat.number(element));
    }

    boolean needsPoll(Optional<PositionRecord> last, long nowMs) {
        return !timeout.isZero()
                && switch (locationType) {
                    case LAST -> false;
                    case LAST_OR_CURRENT -> last.isEmpty() || isOlderThan(maxAge, last.get(), nowMs);
                    case CURRENT, CURRENT_OR_LAST, INITIAL -> last.isEmpty() || !isCurrent(last.get(), nowMs);
                };
    }

    boolean isCurrent(PositionRecord positionRecord, long nowMs) {
        return !isOlderThan(maxAge.or(() -> Optional.of(CURRENT_FOR)), positionRecord, nowMs);
    }

    /** Whether an estimate may stand for the last position. An emergency gets only what the radio has reported. */
    boolean acceptsEstimate() {
        return !emergency && (locationType == LocationType.LAST || locationType == LocationType.LAST_OR_CURRENT);
    }

    /** Whether the last known position may be the answer when a poll fails. In an emergency it always may. */
    boolean acceptsLast() {
        return emergency || locationType != LocationType.CURRENT;
    }

    static boolean isOlderThan(Optional<Duration> age, PositionRecord positionRecord, long nowMs) {
        return age.filter(most -> nowMs - positionRecord.timeMs() > most.toMillis())
                .isPresent();
    }
}
