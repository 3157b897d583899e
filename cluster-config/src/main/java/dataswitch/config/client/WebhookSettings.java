package dataswitch.config.client;

import dataswitch.config.value.Secret;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Optional;

/**
 * Where a client's items are posted.
 *
 * @param secrets each has the form {@code whsec_BASE64}, and gives one signature
 * @param authority a PEM file with the certificates to trust instead of the JDK's default authorities
 */
public record WebhookSettings(
        URI url, Format format, List<Secret> secrets, Optional<Path> authority, Duration timeout) {
    public static final String SECRET_PREFIX = "whsec_";

    /** The values of {@code format}. */
    public enum Format {
        JSON,
        /** Positions as a form, as Traccar takes them. */
        OSMAND
    }

    /** Returns the key that a secret holds. */
    public static byte[] keyOf(Secret secret) {
        return Base64.getDecoder().decode(secret.reveal().substring(SECRET_PREFIX.length()));
    }

    /** Leaves out the path and the query, which may hold a key. */
    @Override
    public String toString() {
        return url.getScheme() + "://" + url.getAuthority();
    }
}
