package dataswitch.streams.net;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.protocol.Bytes;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * Posts to addresses that the operator has allowed. It follows no redirect and uses no proxy, since either could lead
 * to another address.
 */
public final class HttpPoster {
    /**
     * What came of a request.
     *
     * @param status 0 if there was no answer
     * @param description for the log
     * @param retryAfter what the answer's {@code Retry-After} gives in seconds, or zero
     */
    public record Result(int status, String description, Duration retryAfter) {
        public boolean isSuccess() {
            return status / 100 == 2;
        }
    }

    private final HttpClient http;

    /** {@code tls} is null for the JDK's default authorities. */
    public HttpPoster(@Nullable SSLContext tls) {
        HttpClient.Builder builder = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .followRedirects(HttpClient.Redirect.NEVER)
                .proxy(HttpClient.Builder.NO_PROXY);
        this.http = (tls == null ? builder : builder.sslContext(tls)).build();
    }

    public CompletableFuture<Result> post(HttpRequest.Builder request, Bytes body, Duration timeout) {
        CompletableFuture<HttpResponse<Void>> exchange = http.sendAsync(
                request.timeout(timeout)
                        .POST(HttpRequest.BodyPublishers.ofByteArray(body.toArray()))
                        .build(),
                HttpResponse.BodyHandlers.discarding());
        // HttpClient's own timeout does not cover a response body that never ends.
        return exchange.thenApply(HttpPoster::resultOf)
                .orTimeout(timeout.toMillis(), MILLISECONDS)
                .exceptionallyAsync(failure -> {
                    exchange.cancel(true);
                    return new Result(
                            0,
                            requireNonNullElse(failure.getCause(), failure)
                                    .getClass()
                                    .getSimpleName(),
                            Duration.ZERO);
                });
    }

    private static Result resultOf(HttpResponse<Void> response) {
        long seconds = response.headers()
                .firstValue("Retry-After")
                .filter(text -> text.matches("\\d{1,9}"))
                .map(Long::parseLong)
                .orElse(0L);
        return new Result(response.statusCode(), "HTTP " + response.statusCode(), Duration.ofSeconds(seconds));
    }
}
