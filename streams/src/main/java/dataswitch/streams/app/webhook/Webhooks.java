package dataswitch.streams.app.webhook;

import static java.util.Objects.requireNonNull;

import dataswitch.config.client.ClientSettings;
import dataswitch.config.client.Clients;
import dataswitch.config.client.WebhookSettings;
import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Words;
import dataswitch.streams.BoundedExecutors;
import dataswitch.streams.FailureListener;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.app.ClientExchange;
import dataswitch.streams.net.HttpPoster;
import io.prometheus.metrics.core.datapoints.CounterDataPoint;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutorService;

/** Runs a {@link WebhookSender} for each client that has a webhook, on the node that has the client's inbox. */
public final class Webhooks implements AutoCloseable {
    /** Each sender has at most one task. */
    private static final int MAX_TASKS = 1_000_000;

    private final ExecutorService thread = BoundedExecutors.bounded("dataswitch-webhooks", 1, MAX_TASKS);
    private final WebhookSender.Shared shared;
    private final Map<Address, WebhookSender> senders = new HashMap<>();
    private final Map<Optional<Path>, HttpPoster> postersByAuthority = new HashMap<>();
    private final RateLimitedLog log = new RateLimitedLog(Webhooks.class, System::nanoTime);
    private Clients configured = Clients.NONE;

    public Webhooks(
            ClientExchange exchange, InstantSource clock, PrometheusRegistry registry, FailureListener failures) {
        Counter posts = Counter.builder()
                .name("dataswitch_webhook_posts_total")
                .help("Requests to clients' webhooks, by what became of them.")
                .labelNames("result")
                .withoutExemplars()
                .register(registry);
        Map<WebhookSender.Result, CounterDataPoint> counts = new EnumMap<>(WebhookSender.Result.class);
        for (WebhookSender.Result result : WebhookSender.Result.values()) {
            counts.put(result, posts.labelValues(Words.of(result)));
        }
        this.shared = new WebhookSender.Shared(
                exchange,
                thread,
                clock,
                result -> requireNonNull(counts.get(result)).inc(),
                failures);
    }

    /** Follows the settings and the shards. Call it after a reload, and about once a second. It may read files. */
    public synchronized void update() {
        if (thread.isShutdown()) return;
        Clients clients = shared.exchange().clients();
        // A reload reads each ca-file again.
        if (!clients.equals(configured)) postersByAuthority.keySet().removeIf(Optional::isPresent);
        configured = clients;
        Set<Address> unwanted = new HashSet<>(senders.keySet());
        for (ClientSettings client : clients.all()) {
            if (client.webhook().isEmpty() || !shared.exchange().hasInbox(client.address())) continue;
            try {
                run(client, client.webhook().get());
                unwanted.remove(client.address());
            } catch (IOException e) {
                log.warn(() -> "the ca-file of client " + client.label() + " cannot be read: " + e.getMessage());
            }
        }
        unwanted.forEach(client -> requireNonNull(senders.remove(client)).stop());
    }

    private void run(ClientSettings client, WebhookSettings webhook) throws IOException {
        HttpPoster http = postersByAuthority.get(webhook.authority());
        if (http == null) {
            http = new HttpPoster(RemoteServerSettings.tlsContext(webhook.authority()));
            postersByAuthority.put(webhook.authority(), http);
        }
        WebhookSender.Target target = new WebhookSender.Target(webhook, http);
        WebhookSender running = senders.get(client.address());
        if (running != null) {
            running.configure(target);
            return;
        }
        WebhookSender fresh = new WebhookSender(client, target, shared);
        senders.put(client.address(), fresh);
        fresh.sendNext();
    }

    @Override
    public synchronized void close() {
        senders.values().forEach(WebhookSender::stop);
        thread.shutdown();
    }
}
