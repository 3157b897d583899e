package dataswitch.node.http;

import dataswitch.config.AdminSettings;
import dataswitch.config.Principal;
import dataswitch.streams.RateLimitedLog;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.pekko.http.javadsl.model.AttributeKeys;
import org.apache.pekko.http.javadsl.model.HttpHeader;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.RemoteAddress;
import org.apache.pekko.http.javadsl.model.StatusCodes;

/** Who a request comes from. */
final class Authenticator {
    private static final Pattern THIS_MACHINE = Pattern.compile("(?i)localhost|127(\\.\\d+){3}|\\[?::1]?");
    private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(.*)");
    private static final List<String> PROXY_HEADERS = List.of("Forwarded", "X-Forwarded-For", "X-Real-IP");

    private final Supplier<AdminSettings> settings;
    private final RateLimitedLog log = new RateLimitedLog(Authenticator.class, System::nanoTime);

    Authenticator(Supplier<AdminSettings> settings) {
        this.settings = settings;
    }

    /** Throws {@link ApiError} for a stranger. */
    Principal principalOf(HttpRequest request) {
        AdminSettings admin = settings.get();
        Optional<String> offered = header(request, "Authorization")
                .map(BEARER::matcher)
                .filter(Matcher::matches)
                .map(bearer -> bearer.group(1));
        if (offered.isPresent() && !admin.tokens().isEmpty()) return holderOf(offered.get(), admin, request);
        if (admin.trustLoopback() && isFromThisMachine(request, admin)) {
            if (isFromAnotherSite(request)) {
                throw new ApiError(StatusCodes.FORBIDDEN, "a page of another site may not use the API");
            }
            return Principal.LOCAL;
        }
        throw admin.tokens().isEmpty()
                ? new ApiError(StatusCodes.FORBIDDEN, "the API answers only on loopback until admin.tokens is set")
                : new ApiError(StatusCodes.UNAUTHORIZED, "send a token, as Authorization: Bearer TOKEN");
    }

    /** The metrics are open to all until there are tokens, and then to those who may see every application. */
    void guardMetrics(HttpRequest request) {
        if (!settings.get().tokens().isEmpty() && !principalOf(request).seesAll()) {
            throw new ApiError(StatusCodes.FORBIDDEN, "the metrics are of all applications, and this token is for one");
        }
    }

    private Principal holderOf(String offered, AdminSettings admin, HttpRequest request) {
        for (AdminSettings.Token token : admin.tokens()) {
            if (token.secret().matches(offered)) return token.principal();
        }
        log.warn(() -> "the API refused an unknown token from " + addressOf(request));
        throw new ApiError(StatusCodes.UNAUTHORIZED, "that token is not known");
    }

    /**
     * The Host header must name this machine too, or a page in a browser here could reach the API by DNS rebinding.
     * With
     * tokens set, what a proxy on this machine passes on does not count as from here.
     */
    private static boolean isFromThisMachine(HttpRequest request, AdminSettings admin) {
        return remote(request).filter(InetAddress::isLoopbackAddress).isPresent()
                && THIS_MACHINE.matcher(request.getUri().getHost().address()).matches()
                && (PROXY_HEADERS.stream()
                                .noneMatch(name -> request.getHeader(name).isPresent())
                        || (admin.tokens().isEmpty() && request.method().isSafe()));
    }

    /** Browsers leave Origin out when a page merely embeds an address, but then still say whose page it is. */
    private static boolean isFromAnotherSite(HttpRequest request) {
        Optional<String> own =
                header(request, "Host").map(host -> request.getUri().getScheme() + "://" + host);
        return header(request, "Origin")
                        .filter(origin -> own.filter(origin::equalsIgnoreCase).isEmpty())
                        .isPresent()
                || header(request, "Sec-Fetch-Site")
                        .filter(site -> !site.matches("same-origin|none"))
                        .isPresent();
    }

    static String addressOf(HttpRequest request) {
        return remote(request).map(InetAddress::getHostAddress).orElse("");
    }

    private static Optional<InetAddress> remote(HttpRequest request) {
        return request.getAttribute(AttributeKeys.remoteAddress).flatMap(RemoteAddress::getAddress);
    }

    private static Optional<String> header(HttpRequest request, String name) {
        return request.getHeader(name).map(HttpHeader::value);
    }
}
