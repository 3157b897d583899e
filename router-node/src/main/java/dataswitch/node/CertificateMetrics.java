package dataswitch.node;

import dataswitch.actors.SwitchRuntime;
import dataswitch.actors.health.Component;
import dataswitch.node.clientapi.ClientApi;
import dataswitch.protocol.Words;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;

/** Reports when each listener's certificate ends. It never reads the files, which may be newer than what is served. */
final class CertificateMetrics {
    private final Map<String, Instant> fixedAtStart = new ConcurrentHashMap<>();

    CertificateMetrics(PrometheusRegistry registry, ClientApi clientApi, SwitchRuntime runtime) {
        GaugeWithCallback.builder()
                .name("dataswitch_certificate_expiry_timestamp_seconds")
                .help("When the certificate that a listener serves with ends, as Unix time.")
                .labelNames("listener")
                .callback(out -> {
                    BiConsumer<String, Instant> report =
                            (listener, expiry) -> out.call((double) expiry.getEpochSecond(), listener);
                    fixedAtStart.forEach(report);
                    clientApi.certificateExpiry().ifPresent(expiry -> report.accept("client-api", expiry));
                    runtime.forEachLinkCertificateExpiry((link, expiry) -> report.accept("link:" + link, expiry));
                })
                .register(registry);
    }

    /** For a listener that keeps its certificate until the node stops. */
    void add(Component listener, Instant expiry) {
        fixedAtStart.put(Words.of(listener), expiry);
    }
}
