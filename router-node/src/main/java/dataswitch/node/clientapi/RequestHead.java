package dataswitch.node.clientapi;

import dataswitch.config.client.ClientApiSettings;
import dataswitch.config.value.Secret;
import dataswitch.streams.app.Problem;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What the head of a request asks for. It is checked before the body is read.
 *
 * @param origin the web page that has made the request, if one has
 */
record RequestHead(
        HttpRequest request,
        QueryStringDecoder uri,
        @Nullable String origin) {
    static final String STREAM_PATH = "/v1/stream";
    static final String OPENAPI_PATH = "/v1/openapi.yaml";
    private static final String BEARER = "Bearer ";

    /** A route, and the value of its variable. */
    record Match(ClientRoute route, String variable) {}

    /** Throws {@link ProblemException} for a request that is broken, too long, or from a page that is not allowed. */
    static RequestHead of(HttpRequest request, @Nullable ClientApiSettings api) {
        if (request.decoderResult().isFailure()) {
            throw new ProblemException(Problem.malformed("This is not HTTP, or its head is too long."));
        }
        if (api == null) throw new ProblemException(Problems.STOPPING);
        String origin = request.headers().get(HttpHeaderNames.ORIGIN);
        // Some libraries name the server itself as the origin. No foreign page can do that.
        if (origin != null
                && !api.allowsOrigin(origin)
                && !origin.endsWith("://" + request.headers().get(HttpHeaderNames.HOST))) {
            throw new ProblemException(403, "origin-not-allowed", "This page is not in client-api.origins.");
        }
        return new RequestHead(request, new QueryStringDecoder(request.uri()), origin);
    }

    boolean is(HttpMethod method, String path) {
        return request.method().equals(method) && uri.rawPath().equals(path);
    }

    Optional<Secret> token() {
        return Optional.ofNullable(request.headers().get(HttpHeaderNames.AUTHORIZATION))
                .map(header -> new Secret(
                        header.regionMatches(true, 0, BEARER, 0, BEARER.length())
                                ? header.substring(BEARER.length()).strip()
                                : ""));
    }

    Match match(List<ClientRoute> routes) {
        boolean hasPath = uri.rawPath().equals(STREAM_PATH);
        try {
            for (ClientRoute route : routes) {
                String variable = route.match(uri.rawPath());
                hasPath |= variable != null;
                if (variable == null || !route.method().equals(request.method())) continue;
                allowOnly(route.parameters());
                return new Match(route, variable);
            }
        } catch (IllegalArgumentException e) {
            throw new ProblemException(Problem.malformed("The address has a wrong % escape."));
        }
        throw hasPath
                ? new ProblemException(405, "wrong-method", "This path does not take this method.")
                : ProblemException.notFound("There is no such path. See " + OPENAPI_PATH + ".");
    }

    /** Names no parameter, because a parameter may be a token. */
    private void allowOnly(Set<String> parameters) {
        if (parameters.containsAll(uri.parameters().keySet())) return;
        throw new ProblemException(Problem.malformed(
                parameters.isEmpty()
                        ? "This path takes no parameters."
                        : "This path takes only the parameters " + String.join(", ", new TreeSet<>(parameters)) + "."));
    }
}
