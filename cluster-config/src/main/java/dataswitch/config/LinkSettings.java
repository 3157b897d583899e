package dataswitch.config;

import dataswitch.protocol.Endpoint;
import java.util.List;
import java.util.Optional;

/** A connection to an outside network. A reload keeps the connection open if the settings are equal. */
public interface LinkSettings {
    String name();

    /** The link's {@code type}, as it is written in the file. */
    String type();

    /**
     * Whether the link opens one lasting connection that any node could hold. A cluster then chooses one node for it.
     */
    default boolean isOutbound() {
        return false;
    }

    /** The address on which every node listens for this link, if the link listens. */
    default Optional<Endpoint> listen() {
        return Optional.empty();
    }

    /** A host to which a link connects. */
    record Server(String host, int port) {}

    /** Every server to which the link can connect. It is empty, and not an empty list, if the settings do not tell. */
    default Optional<List<Server>> servers() {
        return Optional.empty();
    }

    /** The serial port, if the link uses one. The link runs only on a node that has this port. */
    default Optional<SerialSettings> serialPort() {
        return Optional.empty();
    }
}
