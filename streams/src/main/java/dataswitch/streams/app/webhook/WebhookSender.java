package dataswitch.streams.app.webhook;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dataswitch.config.client.ClientSettings;
import dataswitch.config.client.WebhookSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.streams.Backoff;
import dataswitch.streams.FailureListener;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.app.ClientExchange;
import dataswitch.streams.app.InboxPage;
import dataswitch.streams.app.Item;
import dataswitch.streams.net.HttpPoster;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;

/**
 * Posts one client's items, one at a time. It reads the oldest item anew for each try, so an item that expires or is
 * purged meanwhile is not tried again.
 */
final class WebhookSender {
    private static final Duration READ_TIME = Duration.ofSeconds(30);
    private static final Duration FIRST_RETRY = Duration.ofSeconds(1);
    private static final Duration LONGEST_RETRY = Duration.ofSeconds(30);

    /** The values of the metric's label {@code result}. */
    enum Result {
        DELIVERED,
        RETRIED,
        REJECTED
    }

    /** What the senders of a node share. {@code executor} must have room for one task of each sender. */
    record Shared(
            ClientExchange exchange,
            Executor executor,
            InstantSource clock,
            Consumer<Result> count,
            FailureListener failures) {}

    /** Where items go. A reload replaces it between two requests, so that their order is kept. */
    record Target(WebhookSettings settings, HttpPoster http) {}

    private final Address client;
    private final String label;
    private final Shared shared;
    private final Backoff backoff = new Backoff(FIRST_RETRY, LONGEST_RETRY);
    private final RateLimitedLog log = new RateLimitedLog(WebhookSender.class, System::nanoTime);
    private volatile Target target;
    private volatile boolean stopped;
    private volatile Future<InboxPage> reading = new CompletableFuture<>();

    WebhookSender(ClientSettings client, Target target, Shared shared) {
        this.client = client.address();
        this.label = client.label();
        this.target = target;
        this.shared = shared;
    }

    void configure(Target reloaded) {
        target = reloaded;
    }

    void stop() {
        stopped = true;
        reading.cancel(false);
    }

    /** Waits for the next item, posts it, and starts again. */
    @SuppressWarnings("FutureReturnValueIgnored") // The last stage takes every outcome.
    void sendNext() {
        if (stopped) return;
        CompletableFuture<InboxPage> page = shared.exchange.read(client, InboxPage.Cursor.START, 1, READ_TIME);
        reading = page;
        page.thenComposeAsync(this::send, shared.executor)
                .exceptionally(this::delayAfterFault)
                .thenAccept(delayNs -> (delayNs == 0
                                ? shared.executor
                                : CompletableFuture.delayedExecutor(delayNs, NANOSECONDS, shared.executor))
                        .execute(this::sendNext));
    }

    private long delayAfterFault(Throwable failure) {
        if (!stopped && !(failure.getCause() instanceof TimeoutException)) shared.failures.onFailure(failure);
        return FIRST_RETRY.toNanos();
    }

    /** The result is the time to wait before the next request. */
    private CompletionStage<Long> send(InboxPage page) {
        if (stopped || !shared.exchange.hasInbox(client)) {
            return CompletableFuture.completedStage(FIRST_RETRY.toNanos());
        }
        if (page.items().isEmpty()) return CompletableFuture.completedStage(0L);
        Item item = page.items().get(0);
        WebhookSettings webhook = target.settings;
        if (webhook.format() == WebhookSettings.Format.JSON) {
            return post(item, webhook.url(), "application/json", item.json());
        }
        Optional<String> query = OsmAndForm.of(item);
        if (query.isEmpty()) return reject(item, "the OsmAnd form has only positions with a fix");
        URI url = URI.create(webhook.url() + (webhook.url().getRawQuery() == null ? "?" : "&") + query.get());
        return post(item, url, "application/x-www-form-urlencoded", Bytes.utf8(query.get()));
    }

    private CompletionStage<Long> post(Item item, URI url, String contentType, Bytes body) {
        Target to = target;
        long epochS = shared.clock.instant().getEpochSecond();
        HttpRequest.Builder request = HttpRequest.newBuilder(url)
                .header("Content-Type", contentType)
                .header("User-Agent", "dataswitch")
                .header("webhook-id", item.id())
                .header("webhook-timestamp", String.valueOf(epochS));
        if (!to.settings.secrets().isEmpty()) {
            request.header("webhook-signature", WebhookSignature.of(to.settings.secrets(), item.id(), epochS, body));
        }
        return to.http
                .post(request, body, to.settings.timeout())
                .thenCompose(result -> onResult(item, to.settings, result));
    }

    private CompletionStage<Long> onResult(Item item, WebhookSettings webhook, HttpPoster.Result result) {
        if (result.isSuccess()) return settle(item, ClientExchange.Outcome.RECEIVED, Result.DELIVERED);
        // Traccar answers 400 for a device that it does not know. A retry would hold up all other radios.
        if (webhook.format() == WebhookSettings.Format.OSMAND && result.status() == 400) {
            return reject(item, webhook + " has answered 400");
        }
        shared.count.accept(Result.RETRIED);
        log.warn(() -> "the webhook of client " + label + " at " + webhook + " has failed, and is tried again: "
                + result.description());
        long askedNs = Math.min(result.retryAfter().toNanos(), 10 * LONGEST_RETRY.toNanos());
        return CompletableFuture.completedStage(
                Math.max(askedNs, backoff.nextJitteredDelayNs(ThreadLocalRandom.current())));
    }

    private CompletionStage<Long> reject(Item item, String cause) {
        log.warn(() -> "an item for client " + label + " is dropped: " + cause);
        return settle(item, ClientExchange.Outcome.REJECTED, Result.REJECTED);
    }

    private CompletionStage<Long> settle(Item item, ClientExchange.Outcome outcome, Result result) {
        backoff.reset();
        shared.count.accept(result);
        return shared.exchange.settle(client, List.of(item.id()), outcome).thenApply(settled -> 0L);
    }
}
