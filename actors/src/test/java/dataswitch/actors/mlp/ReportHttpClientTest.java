package dataswitch.actors.mlp;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dataswitch.actors.Counted;
import dataswitch.protocol.Bytes;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ReportHttpClientTest {
    private final List<Throwable> failures = new CopyOnWriteArrayList<>();

    @Test
    void anEventIsTriedSixTimesAndThenCountsAsFailed() throws Exception {
        AtomicInteger tries = new AtomicInteger();
        HttpServer client = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        client.createContext("/", exchange -> {
            tries.incrementAndGet();
            exchange.getRequestBody().readAllBytes();
            exchange.sendResponseHeaders(503, -1);
            exchange.close();
        });
        client.start();
        try {
            PrometheusRegistry registry = new PrometheusRegistry();
            CompletableFuture<Boolean> delivered = new CompletableFuture<>();
            URI url = URI.create("http://127.0.0.1:" + client.getAddress().getPort());
            new ReportHttpClient(registry, failures::add, Duration.ofMillis(1))
                    .push(new ReportHttpClient.Report("a", "1", url, Bytes.utf8("x"), true, delivered::complete));

            assertThat(delivered.get(60, SECONDS)).isFalse();
            assertThat(tries).hasValue(6);
            assertThat(Counted.of(registry, "dataswitch_mlp_pushes", "failed")).isOne();
            assertThat(failures).isEmpty();
        } finally {
            client.stop(0);
        }
    }

    @Test
    void aBugInOnePushIsReportedAndTheNextPushOfItsQueueStillEnds() throws Exception {
        // The HTTP client throws for this scheme, so nothing is sent.
        URI url = URI.create("unknown://127.0.0.1:1");
        RuntimeException bug = new IllegalStateException("injected");
        CompletableFuture<Boolean> second = new CompletableFuture<>();
        ReportHttpClient client = new ReportHttpClient(new PrometheusRegistry(), failures::add);

        client.push(new ReportHttpClient.Report("a", "1", url, Bytes.utf8("x"), false, delivered -> {
            throw bug;
        }));
        client.push(new ReportHttpClient.Report("a", "1", url, Bytes.utf8("y"), false, second::complete));

        assertThat(second.get(60, SECONDS)).isFalse();
        assertThat(failures)
                .hasExactlyElementsOfTypes(
                        IllegalArgumentException.class, IllegalStateException.class, IllegalArgumentException.class);
    }
}
