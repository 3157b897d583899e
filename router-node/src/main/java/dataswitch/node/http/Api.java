package dataswitch.node.http;

import static java.util.Objects.requireNonNullElse;

import dataswitch.actors.LocationServer;
import dataswitch.actors.health.Component;
import dataswitch.config.Principal;
import dataswitch.node.admin.ClusterAdminService;
import dataswitch.node.backup.SavedConfiguration;
import dataswitch.node.emergency.Emergencies;
import dataswitch.node.shared.ConfigService;
import dataswitch.protocol.Bytes;
import dataswitch.streams.FailureListener;
import dataswitch.streams.RateLimitedLog;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.StatusCodes;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;
import org.apache.pekko.http.scaladsl.model.IllegalUriException;

/**
 * Serves {@code /api/v1}. It finds a request's operation, checks the caller's rights, and runs the operation on a
 * thread that may block.
 */
public final class Api {
    static final Duration ANSWER_TIME = Duration.ofSeconds(95);
    private static final int MAX_BODY_BYTES = 1 << 20;
    private static final Duration READ_TIME = Duration.ofSeconds(10);

    private final ActorSystem<?> system;
    private final Authenticator authenticator;
    private final Executor blocking;
    private final List<Operation> operations;
    private final ConcurrencyLimit requests = new ConcurrencyLimit(16, 1024, "requests");
    private final FailureListener failures;
    private final RateLimitedLog log = new RateLimitedLog(Api.class, System::nanoTime);

    public Api(
            ActorSystem<?> system,
            ClusterAdminService clusterAdmin,
            LocationServer locations,
            ConfigService config,
            Emergencies emergencies) {
        this.system = system;
        this.failures = clusterAdmin.operations().failures().listenerFor(Component.ADMIN);
        this.authenticator =
                new Authenticator(() -> clusterAdmin.settings().node().admin());
        this.blocking = system.dispatchers().lookup(DispatcherSelector.blocking());
        Semaphore backupPermit = new Semaphore(1);
        this.operations = Stream.of(
                        new StatusRoutes(clusterAdmin).operations(),
                        new TrafficRoutes(clusterAdmin).operations(),
                        new RecordsRoutes(clusterAdmin, emergencies).operations(),
                        new BackupRoutes(system, clusterAdmin, () -> SavedConfiguration.filesOf(config), backupPermit)
                                .operations(),
                        new HeldRoutes(clusterAdmin, backupPermit).operations(),
                        new RoutingRoutes(clusterAdmin).operations(),
                        new SubscriberRoutes(clusterAdmin).operations(),
                        new ChangeRoutes(clusterAdmin).operations(),
                        new BlockRoutes(clusterAdmin).operations(),
                        new EmergencyRoutes(emergencies, clusterAdmin, locations.locations()).operations(),
                        new ServingCellRoutes(locations, clusterAdmin.audit()).operations(),
                        new LocationRoutes(locations).operations(),
                        new ConfigRoutes(config).operations(),
                        new MapRoutes(locations).operations(),
                        new MapRadioRoutes(locations, emergencies).operations(),
                        new CellRoutes(locations).operations(),
                        List.of(Operation.get(
                                "/openapi.yaml",
                                apiRequest -> HttpResponses.resource("dataswitch/openapi.yaml", "application/yaml"))))
                .flatMap(List::stream)
                .toList();
    }

    public List<Operation> operations() {
        return operations;
    }

    Authenticator authenticator() {
        return authenticator;
    }

    CompletionStage<HttpResponse> answer(HttpRequest request) {
        return CompletableFuture.completedStage(request)
                .thenCompose(this::authoriseAndRun)
                .exceptionally(this::failure)
                .thenApply(response -> response.addHeader(RawHeader.create("Cache-Control", "no-store")));
    }

    private CompletionStage<HttpResponse> authoriseAndRun(HttpRequest request) {
        Principal principal = authenticator.principalOf(request);
        List<String> segments = StreamSupport.stream(
                        request.getUri().pathSegments().spliterator(), false)
                .skip(2)
                .toList();
        List<Operation> atPath = operations.stream()
                .filter(operation -> operation.match(segments).isPresent())
                .toList();
        if (atPath.isEmpty()) throw ApiError.notFound("there is no such path; /api/v1/openapi.yaml lists them");
        Operation operation = atPath.stream()
                .filter(it -> it.method().equals(request.method().value()))
                .findAny()
                .orElseThrow(() -> new ApiError(
                        StatusCodes.METHOD_NOT_ALLOWED,
                        "this path takes " + atPath.get(0).method()));
        if (operation.needsAdmin() && principal.role() != Principal.Role.ADMIN) {
            log.warn(() -> "the API refused " + operation.method() + " " + operation.path() + " to " + principal.name()
                    + ", who is no admin");
            throw new ApiError(StatusCodes.FORBIDDEN, "this takes a token with role = admin");
        }
        Map<String, String> query = queryOf(request);
        requests.take(principal);
        return bodyOf(request, ConfigRoutes.takesFiles(operation) ? ConfigRoutes.MAX_BODY_BYTES : MAX_BODY_BYTES)
                .thenComposeAsync(
                        body -> operation
                                .action()
                                .apply(new ApiRequest(
                                        principal,
                                        Authenticator.addressOf(request),
                                        operation.match(segments).orElseThrow(),
                                        query,
                                        body,
                                        () -> hasSameRights(principal, request))),
                        blocking)
                .whenComplete((response, failure) -> requests.release(principal));
    }

    private static Map<String, String> queryOf(HttpRequest request) {
        try {
            return request.getUri().query().toMap();
        } catch (IllegalUriException e) {
            throw ApiError.badRequest("the query is not well-formed");
        }
    }

    private CompletionStage<Bytes> bodyOf(HttpRequest request, int maxBytes) {
        return request.entity()
                .withSizeLimit(maxBytes)
                .toStrict(READ_TIME.toMillis(), maxBytes, system)
                .handle((strict, failure) -> {
                    if (failure != null) {
                        throw ApiError.badRequest(
                                "the body is over " + (maxBytes >> 20) + " MiB, or did not come within 10 s");
                    }
                    return Bytes.wrap(strict.getData().toArray());
                });
    }

    private boolean hasSameRights(Principal principal, HttpRequest request) {
        try {
            return authenticator.principalOf(request).equals(principal);
        } catch (ApiError refused) {
            return false;
        }
    }

    private HttpResponse failure(Throwable thrown) {
        Throwable cause =
                thrown instanceof CompletionException ? requireNonNullElse(thrown.getCause(), thrown) : thrown;
        if (cause instanceof ApiError error) return error.response();
        failures.onFailure(cause);
        return HttpResponses.error(
                StatusCodes.INTERNAL_SERVER_ERROR, "the switch met a fault of its own, which its log shows");
    }
}
