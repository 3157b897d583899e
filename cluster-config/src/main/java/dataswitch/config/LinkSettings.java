package dataswitch.config;

import dataswitch.protocol.Endpoint;
import java.util.Optional;

/** A connection to an outside network. Equal settings mean that a reload leaves the connection alone. */
public interface LinkSettings {
    String name();

    /** Its {@code type} in the file. */
    String type();

    /** Whether any node could make its one lasting connection, so that a cluster must choose. */
    default boolean isOutbound() {
        return false;
    }

    /** Where every node listens for it. */
    default Optional<Endpoint> listen() {
        return Optional.empty();
    }

    /** The port that its node must have. */
    default Optional<SerialSettings> serialPort() {
        return Optional.empty();
    }
}
