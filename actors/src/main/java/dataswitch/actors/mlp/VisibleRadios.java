package dataswitch.actors.mlp;

import dataswitch.actors.location.Estimate;
import dataswitch.actors.location.LocationService;
import dataswitch.actors.location.PositionRecord;
import dataswitch.actors.location.RadioId;
import dataswitch.actors.location.RadioOwnership;
import dataswitch.actors.location.Track;
import dataswitch.actors.location.Tracks;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The radios that one application may see: its own, and those shared with it. Any other radio is unknown to it.
 *
 * @param estimator gives nothing, unless the client has asked for estimates
 */
record VisibleRadios(
        RadioOwnership ownership,
        Tracks tracks,
        List<String> applications,
        Function<Track, Optional<Estimate>> estimator) {
    static VisibleRadios of(String application, LocationService locations) {
        RadioOwnership ownership = locations.ownership();
        return new VisibleRadios(
                ownership, locations.tracks(), ownership.visibleTo(application), track -> Optional.empty());
    }

    VisibleRadios withEstimates(Function<Track, Optional<Estimate>> source) {
        return new VisibleRadios(ownership, tracks, applications, source);
    }

    /** Prefers the application's own radio to a shared radio of the same name, even if it has never reported. */
    Optional<RadioId> find(NamedRadio target) {
        return applications.stream()
                .flatMap(application -> target.names().map(name -> new RadioId(application, name)))
                .filter(radio -> tracks.of(radio).isPresent() || ownership.expects(radio))
                .findFirst();
    }

    Optional<Track> track(NamedRadio target) {
        return find(target).flatMap(tracks::of);
    }

    /** Whether a report under this name could ever come. */
    boolean mayAppear(NamedRadio target) {
        return find(target).isPresent() || applications.stream().anyMatch(ownership::takesAnyName);
    }

    /**
     * Returns an element of this name with the radio's estimate, marked as such. It has the {@link #last} position if
     * there is no estimate, or if the estimate is less accurate than the client demands.
     */
    Xml estimatedOrLast(String element, NamedRadio target, Accuracy accuracy, long nowMs) {
        return track(target)
                .flatMap(track -> estimator
                        .apply(track)
                        .filter(estimate -> !accuracy.forbids(estimate.uncertaintyM()))
                        .map(estimate -> MlpPositionWriter.of(
                                estimate,
                                track.lastFix().flatMap(PositionRecord::fix).orElseThrow(),
                                accuracy,
                                nowMs)))
                .map(position -> Xml.of(element, target.xml(), position).with("pos_method", "OTHER"))
                .orElseGet(() -> Xml.of(element, target.xml(), last(target, accuracy, nowMs)));
    }

    /** Returns the radio's last position, or the error that says why there is none. */
    Xml last(NamedRadio target, Accuracy accuracy, long nowMs) {
        Optional<RadioId> radio = find(target);
        if (radio.isEmpty()) return MlpPositionWriter.error(MlpResultCode.UNKNOWN_SUBSCRIBER, nowMs);
        Optional<Track> track = tracks.of(radio.get());
        return track.flatMap(Track::lastFix)
                .map(positionRecord -> MlpPositionWriter.of(positionRecord, accuracy, nowMs))
                .orElseGet(() -> MlpPositionWriter.error(
                        track.isPresent() ? MlpResultCode.POSITION_METHOD_FAILURE : MlpResultCode.ABSENT_SUBSCRIBER,
                        nowMs));
    }
}
