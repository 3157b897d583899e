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
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ReportHttpClientTest {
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
            new ReportHttpClient(registry, Duration.ofMillis(1))
                    .push(new ReportHttpClient.Report("a", "1", url, Bytes.utf8("x"), true, delivered::complete));

            assertThat(delivered.get(60, SECONDS)).isFalse();
            assertThat(tries).hasValue(6);
            assertThat(Counted.of(registry, "dataswitch_mlp_pushes", "failed")).isOne();
        } finally {
            client.stop(0);
        }
    }
}
