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

/** Finds out who sent a request. */
final class Authenticator {
    private static final Pattern THIS_MACHINE = Pattern.compile("(?i)localhost|127(\\.\\d+){3}|\\[?::1]?");
    private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(.*)");
    private static final List<String> PROXY_HEADERS = List.of("Forwarded", "X-Forwarded-For", "X-Real-IP");

    private final Supplier<AdminSettings> settings;
    private final RateLimitedLog log = new RateLimitedLog(Authenticator.class, System::nanoTime);

    Authenticator(Supplier<AdminSettings> settings) {
        this.settings = settings;
    }

    /** Returns the caller, or throws {@link ApiError} if the caller is not authenticated. */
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

    /**
     * Without tokens, the metrics are open to all. With tokens, only callers who see every application may read them.
     */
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
     * The Host header must name this machine too. Otherwise a page in a local browser could reach the API by DNS
     * rebinding. A request through a local proxy counts as local only if no tokens are set and the request only reads.
     */
    private static boolean isFromThisMachine(HttpRequest request, AdminSettings admin) {
        return remote(request).filter(InetAddress::isLoopbackAddress).isPresent()
                && THIS_MACHINE.matcher(request.getUri().getHost().address()).matches()
                && (PROXY_HEADERS.stream()
                                .noneMatch(name -> request.getHeader(name).isPresent())
                        || (admin.tokens().isEmpty() && request.method().isSafe()));
    }

    /** Browsers send no Origin header when a page only embeds an address, but they still send Sec-Fetch-Site. */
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
