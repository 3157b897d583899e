package dataswitch.actors.mlp;

import dataswitch.actors.location.LocationService;
import dataswitch.actors.location.RadioId;
import dataswitch.actors.location.RadioOwnership;
import dataswitch.actors.location.Track;
import dataswitch.actors.location.Tracks;
import java.util.List;
import java.util.Optional;

/** The radios that one application may see: its own, and those shared with it. Any other radio is unknown to it. */
record VisibleRadios(RadioOwnership ownership, Tracks tracks, List<String> applications) {
    static VisibleRadios of(String application, LocationService locations) {
        RadioOwnership ownership = locations.ownership();
        return new VisibleRadios(ownership, locations.tracks(), ownership.visibleTo(application));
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
