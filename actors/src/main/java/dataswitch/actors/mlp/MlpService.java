package dataswitch.actors.mlp;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.actors.air.AirControl;
import dataswitch.actors.location.GrantedInterval;
import dataswitch.actors.location.LocationService;
import dataswitch.actors.location.PositionRecord;
import dataswitch.config.location.MlpClient;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Words;
import dataswitch.streams.FailureListener;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.net.URI;
import java.security.SecureRandom;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers one {@code svc_init} document with one document. */
public final class MlpService {
    public static final int MAX_REQUEST_BYTES = 1 << 20;

    static final String VERSION = "3.2.0";

    private static final Map<String, String> ANSWERS =
            Map.of("slir", "slia", "eme_lir", "eme_lia", "tlrr", "tlra", "tlrsr", "tlrsa");

    /** {@code served} is false for a service that this server does not have. */
    public record Answer(boolean served, Bytes document) {}

    /** A radio of a subscription, and its grant if the switch steers it. */
    public record Granted(String msid, Optional<GrantedInterval> grant) {}

    private final LocationService locations;
    private final AirControl air;
    private final ImmediateRequestHandler immediateRequests;
    private final SubscriptionService subscriptionService;
    private final Counter requests;
    private final SecureRandom random = new SecureRandom();
    private final FailureListener failures;

    public MlpService(
            LocationService locations,
            AirControl air,
            SubscriptionService subscriptionService,
            Executor executor,
            PrometheusRegistry registry,
            FailureListener failures) {
        this.failures = failures;
        this.locations = locations;
        this.air = air;
        this.subscriptionService = subscriptionService;
        this.immediateRequests = new ImmediateRequestHandler(locations, air, executor);
        this.requests = Counter.builder()
                .name("dataswitch_mlp_requests_total")
                .help("MLP requests, by their result as a whole.")
                .labelNames("service", "result")
                .withoutExemplars()
                .register(registry);
        locations.listen(event -> {
            if (event instanceof PositionRecord positionRecord) immediateRequests.onPosition(positionRecord);
        });
    }

    /** A request that is bad, or cannot be served, is answered with an MLP error. Only a bug fails the stage. */
    public CompletionStage<Answer> answer(Bytes document) {
        return CompletableFuture.completedStage(document)
                .thenCompose(this::readAndServe)
                .whenComplete((answer, failure) -> reportIfFailed(failure));
    }

    private void reportIfFailed(@Nullable Throwable failure) {
        if (failure != null) failures.onFailure(requireNonNullElse(failure.getCause(), failure));
    }

    private CompletionStage<Answer> readAndServe(Bytes document) {
        Xml root;
        try {
            root = XmlCodec.read(document);
            if (!root.name().equals("svc_init")) {
                throw MlpResultCode.SYNTAX_ERROR.because("the root element is not svc_init");
            }
        } catch (MlpResultCode.Refused refused) {
            return CompletableFuture.completedStage(generalError(refused));
        }
        Xml request = root.children().stream()
                .filter(child -> !child.name().equals("hdr"))
                .findFirst()
                .orElse(null);
        if (request == null || !ANSWERS.containsKey(request.name())) {
            return CompletableFuture.completedStage(generalError(
                    request == null
                            ? MlpResultCode.SYNTAX_ERROR.because("svc_init has no request")
                            : MlpResultCode.SERVICE_NOT_SUPPORTED.because(
                                    "the services are slir, eme_lir, tlrr and tlrsr")));
        }
        return CompletableFuture.completedStage(request)
                .thenCompose(it -> serve(root, it))
                .handle((parts, failure) -> {
                    MlpResultCode.Refused refused =
                            failure == null ? null : refusalFor(requireNonNullElse(failure.getCause(), failure));
                    requests.labelValues(
                                    request.name(), Words.of(refused == null ? MlpResultCode.OK : refused.result()))
                            .inc();
                    Xml answer = Xml.of(
                            requireNonNull(ANSWERS.get(request.name())), refused == null ? parts : refused.xml());
                    return new Answer(
                            true,
                            XmlCodec.write(Xml.of("svc_result", answer.with("ver", VERSION))
                                    .with("ver", VERSION)));
                });
    }

    /** For a request that was too long or too slow to be read. */
    public Answer unread() {
        return generalError(MlpResultCode.FORMAT_ERROR.because("the request is over 1 MiB, or did not arrive in time"));
    }

    private Answer generalError(MlpResultCode.Refused refused) {
        requests.labelValues("other", Words.of(refused.result())).inc();
        return new Answer(
                refused.result() != MlpResultCode.SERVICE_NOT_SUPPORTED,
                XmlCodec.write(Xml.of("gem", refused.xml()).with("ver", VERSION)));
    }

    private MlpResultCode.Refused refusalFor(Throwable failure) {
        if (failure instanceof MlpResultCode.Refused refused) return refused;
        if (failure instanceof RejectedExecutionException) {
            return MlpResultCode.CONGESTION_IN_LOCATION_SERVER.because("the store is busy");
        }
        if (failure instanceof SQLException || failure instanceof TimeoutException) {
            return MlpResultCode.SYSTEM_FAILURE.because("the store has failed");
        }
        failures.onFailure(failure);
        return MlpResultCode.SYSTEM_FAILURE.because("see the server's log");
    }

    private CompletionStage<List<Xml>> serve(Xml root, Xml request) {
        for (Xml element : List.of(root, request)) {
            if (!element.attribute("ver").orElse(VERSION).strip().startsWith("3.")) {
                throw MlpResultCode.UNSUPPORTED_VERSION.because("this server has " + VERSION);
            }
        }
        String password = root.find("hdr", "client", "pwd").map(Xml::text).orElse("");
        MlpClient client = root.find("hdr", "client", "id")
                .flatMap(id -> client(id.text()))
                .filter(known -> known.password().matches(password))
                .orElseThrow(() -> MlpResultCode.UNAUTHORIZED_APPLICATION.because("the id or the password is wrong"));
        return switch (request.name()) {
            case "tlrr" -> subscriptionService.start(newId(), client, request).thenApply(MlpService::requestId);
            case "tlrsr" -> stop(client, request);
            default -> serveImmediate(client, request);
        };
    }

    /** After MLP 3.2, a {@code tlrsr} may name radios. Only then does the answer name them, which 3.2 forbids. */
    private CompletionStage<List<Xml>> stop(MlpClient client, Xml request) {
        String id = request.require("req_id").text();
        if (request.find("msids").isEmpty() && request.find("msid").isEmpty()) {
            return subscriptionService.stop(id, client).thenApply(MlpService::requestId);
        }
        return subscriptionService
                .stop(id, client, NamedRadio.of(request))
                .thenApply(stopped -> List.of(
                        Xml.of("msids", stopped.stream().map(NamedRadio::xml).toList()), Xml.text("req_id", id)));
    }

    private CompletionStage<List<Xml>> serveImmediate(MlpClient client, Xml request) {
        ImmediateRequest immediateRequest = ImmediateRequest.of(request);
        if (request.choice("res_type", "SYNC", "ASYNC").equals("SYNC")) {
            return immediateRequests.answer(client, immediateRequest, immediateRequest.emergency() ? "eme_pos" : "pos");
        }
        if (immediateRequest.emergency()) {
            throw MlpResultCode.PROTOCOL_ELEMENT_ATTRIBUTE_VALUE_NOT_SUPPORTED.because("eme_lir res_type");
        }
        PushAddress push = PushAddress.of(request);
        URI url = push.require(client);
        String id = newId();
        // Delayed, so that the client has its req_id before the report arrives.
        immediateRequests
                .answer(client, immediateRequest, "pos")
                .thenAcceptAsync(
                        positions -> {
                            Xml report = Xml.of(
                                    "slirep",
                                    Stream.concat(requestId(id).stream(), positions.stream())
                                            .toList());
                            subscriptionService
                                    .httpClient()
                                    .push(new ReportHttpClient.Report(
                                            client.id(), id, url, push.envelope(report), true, delivered -> {}));
                        },
                        CompletableFuture.delayedExecutor(RunningSubscription.FIRST_DELAY_MS, MILLISECONDS))
                .whenComplete((pushed, failure) -> reportIfFailed(failure));
        return CompletableFuture.completedStage(requestId(id));
    }

    private static List<Xml> requestId(String id) {
        return List.of(Xml.text("req_id", id));
    }

    private String newId() {
        return Long.toString(random.nextLong(100_000_000_000_000L, 1_000_000_000_000_000L));
    }

    public Optional<MlpClient> client(String id) {
        return Optional.ofNullable(
                locations.ownership().settings().locations().clients().get(id));
    }

    /** Empty if the client has no such subscription. */
    public Optional<List<Granted>> grants(MlpClient client, String id) {
        VisibleRadios visibleRadios = VisibleRadios.of(client.application(), locations);
        return subscriptionService
                .find(id, client)
                .map(subscription -> subscription
                        .activeTargets()
                        .map(target -> new Granted(
                                target.msid(), visibleRadios.find(target).flatMap(air::grantOf)))
                        .toList());
    }
}
