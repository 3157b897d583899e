package dataswitch.config;

import org.jspecify.annotations.Nullable;

/**
 * Somebody who uses the API.
 *
 * @param application the only one that it may see, or null for all
 * @param bodies whether it may read what telegrams say
 */
public record Principal(String name, Role role, @Nullable String application, boolean bodies) {
    /** A program on the node's own machine. */
    public static final Principal LOCAL = new Principal("(loopback)", Role.ADMIN, null, true);

    /** Only an admin changes anything. */
    public enum Role {
        ADMIN,
        VIEWER
    }

    public boolean seesAll() {
        return application == null;
    }

    public boolean sees(String owner) {
        return application == null || application.equals(owner);
    }

    /** What belongs to no gateway belongs to no application either. */
    public boolean sees(@Nullable GatewaySettings gateway) {
        return gateway == null ? seesAll() : sees(gateway.application().name());
    }
}
