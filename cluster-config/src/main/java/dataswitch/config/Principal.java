package dataswitch.config;

import org.jspecify.annotations.Nullable;

/**
 * A user of the API.
 *
 * @param application the only application that the user may see, or null for all
 * @param bodies whether the user may read the bodies of telegrams
 */
public record Principal(String name, Role role, @Nullable String application, boolean bodies) {
    /** A program on the node's own machine. */
    public static final Principal LOCAL = new Principal("(loopback)", Role.ADMIN, null, true);

    /** What a user may change. */
    public enum Role {
        ADMIN,
        /** A viewer of one application who may also block and unblock that application's subscribers. */
        OPERATOR,
        VIEWER
    }

    public boolean seesAll() {
        return application == null;
    }

    public boolean sees(String owner) {
        return application == null || application.equals(owner);
    }

    /** Data without a gateway has no application, so only a user who sees all applications may see it. */
    public boolean sees(@Nullable GatewaySettings gateway) {
        return gateway == null ? seesAll() : sees(gateway.application().name());
    }
}
