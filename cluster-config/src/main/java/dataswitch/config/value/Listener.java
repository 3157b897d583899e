package dataswitch.config.value;

import dataswitch.config.error.ConfigError;
import dataswitch.config.error.SourceLocation;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;

/** A socket on which the node listens, and the line of the configuration that defines it. */
public record Listener(Service protocol, Endpoint endpoint, SourceLocation origin) {
    public boolean collidesWith(Listener other) {
        return protocol == other.protocol && endpoint.collidesWith(other.endpoint);
    }

    /** Turns a failure to bind this listener into an error with a cure. */
    public ConfigError bindError(Throwable failure) {
        String cause = String.valueOf(failure.getMessage());
        if (isInUse(failure)) {
            return new ConfigError(
                    origin, this + " is in use", "Stop the program that holds it, or listen on another port.");
        }
        if (cause.contains("Permission denied")) {
            return new ConfigError(
                    origin,
                    "this user may not listen on " + this,
                    "Listen on a port above 1023, or grant CAP_NET_BIND_SERVICE.");
        }
        return new ConfigError(
                origin,
                "cannot listen on " + this + " (" + cause + ")",
                "Use an address of this machine, or \"0.0.0.0\" for all of them.");
    }

    /** Looks at the message, because neither the JDK nor Netty exposes the error number in a portable way. */
    public static boolean isInUse(Throwable failure) {
        return String.valueOf(failure.getMessage()).contains("in use");
    }

    @Override
    public String toString() {
        return protocol + " " + endpoint;
    }
}
