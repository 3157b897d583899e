package dataswitch.actors.client;

import dataswitch.protocol.DropReason;
import dataswitch.streams.app.Problem;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.List;

/** Counts the problems with which clients are answered, over HTTP, WebSocket and MQTT. */
public final class ProblemCounter {
    /** The reasons that concern no telegram. A reason that is missing here gets its series when it first occurs. */
    private static final List<String> REQUEST_REASONS = List.of(
            "cannot-be-asked",
            "items-are-pushed",
            "key-reused",
            "no-answer",
            "not-found",
            "origin-not-allowed",
            "slow-reader",
            "timeout",
            "too-many-requests",
            "unauthorized",
            "unavailable",
            "upgrade-required",
            "wrong-method");

    private final Counter problems;

    /** Every series starts at zero, so that Prometheus sees its first increase. */
    public ProblemCounter(PrometheusRegistry registry) {
        problems = Counter.builder()
                .name("dataswitch_client_problems_total")
                .help("Problems with which clients were answered.")
                .labelNames("reason")
                .withoutExemplars()
                .register(registry);
        for (DropReason reason : DropReason.values()) problems.initLabelValues(reason.toString());
        REQUEST_REASONS.forEach(problems::initLabelValues);
    }

    public void count(Problem problem) {
        problems.labelValues(problem.reason()).inc();
    }
}
