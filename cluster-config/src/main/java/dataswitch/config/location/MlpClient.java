package dataswitch.config.location;

import dataswitch.config.value.Secret;
import dataswitch.protocol.Address;
import java.net.URI;
import java.util.List;

/**
 * A program that may ask for the locations of an application's radios.
 *
 * @param estimates whether it gets estimates in place of last positions
 */
public record MlpClient(String id, String application, Secret password, List<URI> pushTo, boolean estimates) {

    /** Whether the address is in {@code pushTo}, or has a path below an address in it. */
    public boolean mayPushTo(URI address) {
        return isPlainHttp(address) && pushTo.stream().anyMatch(allowed -> covers(allowed, address));
    }

    /** Whether the address is HTTP or HTTPS, with no login and no "..", which a server could interpret differently. */
    public static boolean isPlainHttp(URI address) {
        return ("http".equalsIgnoreCase(address.getScheme()) || "https".equalsIgnoreCase(address.getScheme()))
                && address.getHost() != null
                && address.getPort() <= Address.MAX_PORT
                && address.getUserInfo() == null
                && !address.getPath().contains("..");
    }

    private static boolean covers(URI allowed, URI address) {
        String folder = allowed.getPath().endsWith("/") ? allowed.getPath() : allowed.getPath() + "/";
        return allowed.getScheme().equalsIgnoreCase(address.getScheme())
                && allowed.getHost().equalsIgnoreCase(address.getHost())
                && portOf(allowed) == portOf(address)
                && (address.getPath() + "/").startsWith(folder);
    }

    private static int portOf(URI address) {
        return address.getPort() >= 0 ? address.getPort() : address.getScheme().equalsIgnoreCase("https") ? 443 : 80;
    }
}
