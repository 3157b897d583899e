package dataswitch.streams.app.mqtt;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.client.ClientSettings;
import dataswitch.protocol.Address;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.app.ClientExchange;
import dataswitch.streams.app.InboxPage;
import dataswitch.streams.app.Item;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Publishes one client's items on TOPIC/inbox, a page at a time. An item is settled after its PUBACK. Each read starts
 * at the oldest item, so whatever was not settled comes again.
 */
final class InboxTopic {
    private static final int WINDOW = 200;
    private static final Duration READ_TIME = Duration.ofSeconds(30);
    private static final long RETRY_NS = SECONDS.toNanos(2);

    private record Published(String id, CompletableFuture<Optional<Throwable>> refusal) {}

    private final ClientSettings client;
    private final String topic;
    private final LinkParts link;
    private final RateLimitedLog log;
    private final Deque<Published> published = new ArrayDeque<>();
    private final List<CompletableFuture<Boolean>> settling = new ArrayList<>();
    private @Nullable CompletableFuture<InboxPage> reading;
    private long nextReadNs;

    InboxTopic(ClientSettings client, String topic, LinkParts link) {
        this.client = client;
        this.topic = topic;
        this.link = link;
        this.log = link.newLog();
        this.nextReadNs = link.nowNs();
    }

    Address address() {
        return client.address();
    }

    void publish() {
        if (reading == null && isIdle() && link.nowNs() - nextReadNs >= 0) {
            reading = link.waking(link.exchange().read(client.address(), InboxPage.Cursor.START, WINDOW, READ_TIME));
        }
        if (reading == null || !reading.isDone()) return;
        if (reading.isCompletedExceptionally()) {
            nextReadNs = link.nowNs() + RETRY_NS;
        } else {
            for (Item item : reading.join().items()) {
                published.add(new Published(item.id(), link.broker().publish(topic, item.json())));
            }
        }
        reading = null;
    }

    /** Settles the items that the broker has answered. */
    void settle() {
        List<String> sent = new ArrayList<>();
        while (!published.isEmpty() && published.element().refusal.isDone()) {
            Published item = published.remove();
            item.refusal.join().ifPresentOrElse(refusal -> onRefused(item.id, refusal), () -> sent.add(item.id));
        }
        if (!sent.isEmpty()) settle(sent, ClientExchange.Outcome.SENT);
        settling.removeIf(CompletableFuture::isDone);
    }

    private void settle(List<String> ids, ClientExchange.Outcome outcome) {
        settling.add(link.waking(link.exchange().settle(client.address(), ids, outcome)));
    }

    private void onRefused(String id, Throwable refusal) {
        if (BrokerErrors.isTooLarge(refusal)) {
            log.warn(() -> "an item for client " + client.label() + " is dropped: it is too large for the broker");
            settle(List.of(id), ClientExchange.Outcome.REJECTED);
        } else if (!link.broker().hasFailed()) {
            log.warn(() -> "the broker of link " + link.context().name() + " has refused an item on " + topic
                    + ", which is tried again: " + BrokerErrors.describe(refusal));
            nextReadNs = link.nowNs() + RETRY_NS;
        }
    }

    boolean isIdle() {
        return published.isEmpty() && settling.isEmpty();
    }

    /** Forgets a page that is not published yet, since its items may expire or be purged meanwhile. */
    void stopReading() {
        if (reading != null) reading.cancel(false);
        reading = null;
    }
}
