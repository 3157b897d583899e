package dataswitch.config.transport.tetra;

import dataswitch.protocol.Position;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.DirectModePath;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/**
 * The repeaters and other radios around a radio that works in direct mode.
 *
 * @param repeaters in the order of the file
 * @param paths the paths that the configuration sets, by destination
 * @param pollPi the PI of an empty message that probes the path for traffic that is never acknowledged
 */
public record DirectModeSettings(
        Optional<Position> position,
        List<Repeater> repeaters,
        Map<TetraAddress, Position> positions,
        Map<TetraAddress, DirectModePath> paths,
        Set<Method> methods,
        Duration ackTimeout,
        OptionalInt pollPi) {
    /** The ways of finding a path. */
    public enum Method {
        POLLING,
        LEARNING,
        GEOGRAPHY
    }

    /** A repeater, its configured position, and the address from which it reports its position. */
    public record Repeater(DirectModePath path, Optional<Position> position, Optional<TetraAddress> issi) {}
}
