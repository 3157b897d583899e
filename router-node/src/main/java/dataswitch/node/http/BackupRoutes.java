package dataswitch.node.http;

import dataswitch.actors.health.Component;
import dataswitch.node.admin.ClusterAdminService;
import dataswitch.node.backup.Backup;
import dataswitch.protocol.Bytes;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.model.HttpEntities;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.MediaTypes;
import org.apache.pekko.http.javadsl.model.StatusCodes;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Streams a backup as fast as its reader takes it. {@code permit} lets only one run at a time. */
record BackupRoutes(
        ActorSystem<?> system,
        ClusterAdminService clusterAdmin,
        Supplier<Map<String, Bytes>> configuration,
        Semaphore permit) {
    private static final Logger LOG = LoggerFactory.getLogger(BackupRoutes.class);
    private static final int CHUNK_BYTES = 64 << 10;

    /** While a snapshot is open, the database cannot reuse the space of deleted rows. So a reader's time is limited. */
    private static final Duration BACKUP_TIME = Duration.ofHours(2);

    List<Operation> operations() {
        return List.of(Operation.admin("GET", "/backup", this::backUp));
    }

    static void take(Semaphore permit) {
        if (!permit.tryAcquire()) {
            throw new ApiError(
                    StatusCodes.CONFLICT,
                    "a backup or a release of held telegrams is running on this node; try again when it has ended");
        }
    }

    private CompletionStage<HttpResponse> backUp(ApiRequest request) {
        request.allowOnly();
        take(permit);
        CompletableFuture<HttpResponse> response = new CompletableFuture<>();
        new DefaultThreadFactory("dataswitch-backup", true)
                .newThread(() -> run(request, response))
                .start();
        return response;
    }

    private void run(ApiRequest request, CompletableFuture<HttpResponse> response) {
        long deadlineNs = System.nanoTime() + BACKUP_TIME.toNanos();
        ResponsePipe pipe = null;
        String outcome = "failed";
        try (Backup backup = Backup.begin(clusterAdmin, configuration)) {
            pipe = new ResponsePipe(
                    system,
                    () -> System.nanoTime() - deadlineNs < 0
                            && request.stillAllowed().getAsBoolean());
            response.complete(HttpResponse.create()
                    .withEntity(HttpEntities.createChunked(MediaTypes.APPLICATION_ZIP.toContentType(), pipe.source()))
                    .addHeader(
                            RawHeader.create("Content-Disposition", "attachment; filename=\"dataswitch-backup.zip\"")));
            outcome =
                    backup.writeTo(new BufferedOutputStream(pipe, CHUNK_BYTES)).rows() + " rows";
        } catch (SQLException | IOException e) {
            LOG.warn("a backup has failed: {}", e.getMessage());
            response.completeExceptionally(
                    new ApiError(StatusCodes.SERVICE_UNAVAILABLE, "the backup has failed: " + e.getMessage()));
        } catch (RuntimeException e) {
            if (!response.completeExceptionally(e)) {
                clusterAdmin
                        .operations()
                        .failures()
                        .listenerFor(Component.ADMIN)
                        .onFailure(e);
            }
        } finally {
            // Before the stream ends, so that its reader can start the next backup at once.
            permit.release();
            request.audit(clusterAdmin.audit(), "backup", outcome, List.of());
            if (pipe != null) pipe.close();
        }
    }
}
