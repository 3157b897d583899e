package dataswitch.actors.mlp;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.protocol.Bytes;
import dataswitch.streams.FailureListener;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.net.HttpPoster;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Posts reports to MLP clients. Each client has a few queues for each of its addresses, and each queue sends one report
 * at a time. A dead address therefore delays only its own reports. All reports of one request use the same queue, so
 * they stay in order.
 */
final class ReportHttpClient {
    private static final int QUEUES_PER_ADDRESS = 4;
    private static final long MAX_QUEUE_BYTES = 4 << 20;
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    /** The back-off between the tries is 1, 2, 4, 8 and 16 s. */
    private static final int TRIES = 6;

    /**
     * One document to push.
     *
     * @param retry false if a later report will replace this report, so that a second try is not useful
     * @param onResult receives true if the report was delivered, and false if it was given up
     */
    record Report(String client, String request, URI url, Bytes body, boolean retry, Consumer<Boolean> onResult) {}

    /** Holds the port as a number. A client could write the same port in many ways, and get queues for each. */
    private record QueueKey(String client, String host, int port, int number) {}

    private final Counter pushes;
    private final FailureListener failures;
    private final Duration firstBackOff;
    private final Map<QueueKey, PushQueue> queues = new ConcurrentHashMap<>();
    private final RateLimitedLog log = new RateLimitedLog(ReportHttpClient.class, System::nanoTime);
    private @Nullable HttpPoster http;
    private volatile boolean closed;

    ReportHttpClient(PrometheusRegistry registry, FailureListener failures) {
        this(registry, failures, Duration.ofSeconds(1));
    }

    ReportHttpClient(PrometheusRegistry registry, FailureListener failures, Duration firstBackOff) {
        this.failures = failures;
        this.firstBackOff = firstBackOff;
        pushes = Counter.builder()
                .name("dataswitch_mlp_pushes_total")
                .help("Reports for MLP clients, by what became of them.")
                .labelNames("result")
                .withoutExemplars()
                .register(registry);
    }

    void push(Report report) {
        QueueKey key = new QueueKey(
                report.client,
                report.url.getHost().toLowerCase(Locale.ROOT),
                report.url.getPort(),
                Math.floorMod(report.request.hashCode(), QUEUES_PER_ADDRESS));
        queues.computeIfAbsent(key, first -> new PushQueue()).add(report);
    }

    void count(String result) {
        pushes.labelValues(result).inc();
    }

    void close() {
        closed = true;
    }

    private synchronized HttpPoster http() {
        if (http == null) http = new HttpPoster(null);
        return http;
    }

    /** Completes with the cause of the failure, or empty if the report was delivered. */
    private CompletableFuture<Optional<String>> post(Report report) {
        return http().post(
                        java.net.http.HttpRequest.newBuilder(report.url)
                                .header("Content-Type", "text/xml; charset=UTF-8"),
                        report.body,
                        TIMEOUT)
                .thenApply(result -> result.isSuccess() ? Optional.empty() : Optional.of(result.description()));
    }

    private final class PushQueue {
        private final Deque<Report> waiting = new ArrayDeque<>();
        private long bytes;
        private boolean busy;

        synchronized void add(Report report) {
            waiting.add(report);
            bytes += report.body.size();
            while (bytes > MAX_QUEUE_BYTES) {
                Report oldest = waiting.remove();
                bytes -= oldest.body.size();
                count("overflow");
                oldest.onResult.accept(false);
            }
            if (!busy) next();
        }

        private synchronized void next() {
            busy = !waiting.isEmpty() && !closed;
            if (!busy) return;
            bytes -= waiting.element().body.size();
            attempt(waiting.remove(), 1);
        }

        @SuppressWarnings("FutureReturnValueIgnored") // The last stage reports any failure.
        private void attempt(Report report, int number) {
            CompletableFuture.completedFuture(report)
                    .thenComposeAsync(ReportHttpClient.this::post)
                    .exceptionally(bug -> {
                        failures.onFailure(requireNonNullElse(bug.getCause(), bug));
                        return Optional.of(bug.toString());
                    })
                    .thenAccept(problem -> onAttemptEnded(report, number, problem))
                    .exceptionally(bug -> {
                        failures.onFailure(requireNonNullElse(bug.getCause(), bug));
                        next(); // Otherwise this queue would stay busy for ever.
                        return null;
                    });
        }

        private void onAttemptEnded(Report report, int number, Optional<String> problem) {
            problem.ifPresent(cause -> log.warn(() -> "a report for MLP client " + report.client + " did not reach "
                    + report.url.getAuthority() + ": " + cause));
            if (problem.isPresent() && report.retry && number < TRIES && !closed) {
                CompletableFuture.delayedExecutor(firstBackOff.toMillis() << (number - 1), MILLISECONDS)
                        .execute(() -> attempt(report, number + 1));
                return;
            }
            count(problem.isEmpty() ? "delivered" : "failed");
            // A node that is stopping has not had all of its tries, so another node may still report the event.
            if (problem.isEmpty() || !closed) report.onResult.accept(problem.isEmpty());
            next();
        }
    }
}
