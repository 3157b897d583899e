package dataswitch.node.http;

import dataswitch.actors.store.HeldFilter;
import dataswitch.actors.store.HeldTelegrams;
import dataswitch.node.admin.ClusterAdminService;
import dataswitch.node.admin.HeldView;
import dataswitch.protocol.AddressKind;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TelegramId;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.StatusCodes;

/**
 * Lists, releases and purges the telegrams that a restore holds back.
 *
 * @param backupPermit taken for a release, since a backup of SQLite would miss a telegram that moves between tables
 */
record HeldRoutes(ClusterAdminService clusterAdmin, Semaphore backupPermit) {
    private record Moved(long count) {}

    @FunctionalInterface
    private interface Action {
        void apply(HeldTelegrams held, HeldFilter filter, LongConsumer progress) throws SQLException;
    }

    List<Operation> operations() {
        return List.of(
                Operation.admin("GET", "/held", this::list),
                Operation.admin("POST", "/held/release", this::release),
                Operation.admin("POST", "/held/purge", request -> move(request, "purge", HeldTelegrams::purge)));
    }

    private CompletionStage<HttpResponse> list(ApiRequest request) {
        request.allowOnly("gateway", "subscriber", "id", "limit");
        HeldFilter filter = filterOf(request);
        int limit = request.limit(100, 10_000);
        HeldTelegrams held = clusterAdmin.operations().store().held().orElse(null);
        try {
            HeldTelegrams.Listing listing =
                    held == null ? new HeldTelegrams.Listing(Map.of(), List.of()) : held.list(filter, limit);
            return CompletableFuture.completedStage(
                    HttpResponses.json(HeldView.of(listing, clusterAdmin.clock().instant())));
        } catch (SQLException e) {
            throw new ApiError(StatusCodes.SERVICE_UNAVAILABLE, "the store cannot be read: " + e.getMessage());
        }
    }

    private CompletionStage<HttpResponse> release(ApiRequest request) {
        if (clusterAdmin.settings().node().store().isPostgres()) {
            return move(request, "release", HeldTelegrams::release);
        }
        BackupRoutes.take(backupPermit);
        try {
            return move(request, "release", HeldTelegrams::release);
        } finally {
            backupPermit.release();
        }
    }

    private CompletionStage<HttpResponse> move(ApiRequest request, String verb, Action action) {
        // A filter that is misspelt, or in the body, must not come to mean all telegrams.
        request.allowOnly("gateway", "subscriber", "id");
        if (!request.body().isEmpty()) throw ApiError.badRequest("this takes no body; put the filters in the query");
        HeldFilter filter = filterOf(request);
        String audited = verb + " held " + (request.query().isEmpty() ? "*" : new TreeMap<>(request.query()));
        HeldTelegrams held = clusterAdmin.operations().store().held().orElse(null);
        AtomicLong count = new AtomicLong();
        try {
            if (held != null) action.apply(held, filter, count::addAndGet);
        } catch (SQLException e) {
            String outcome = "the store failed after at least " + count + " telegrams";
            request.audit(clusterAdmin.audit(), audited, outcome, List.of());
            throw new ApiError(StatusCodes.SERVICE_UNAVAILABLE, outcome + ", so run this again: " + e.getMessage());
        }
        request.audit(clusterAdmin.audit(), audited, count + " " + verb + "d", List.of());
        return CompletableFuture.completedStage(HttpResponses.json(new Moved(count.get())));
    }

    private static HeldFilter filterOf(ApiRequest request) {
        String gateway = request.text("gateway");
        if (request.query().containsKey("gateway") && !gateway.matches("\\d{1,5}")) {
            throw ApiError.badRequest("gateway must be a port identifier");
        }
        String subscriber = request.text("subscriber");
        List<Subscriber> destinations = subscriber.isEmpty()
                ? List.of()
                : Stream.of(AddressKind.values())
                        .flatMap(kind -> Stream.ofNullable(kind.restore(subscriber)))
                        .toList();
        if (request.query().containsKey("subscriber") && destinations.isEmpty()) {
            throw ApiError.badRequest("subscriber must be one address");
        }
        Optional<TelegramId> id = TelegramId.parse(request.text("id"));
        if (request.query().containsKey("id") && id.isEmpty()) throw ApiError.badRequest("id must be a telegram's id");
        return new HeldFilter(
                gateway.isEmpty() ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(gateway)), destinations, id);
    }
}
