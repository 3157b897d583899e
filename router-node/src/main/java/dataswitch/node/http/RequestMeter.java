package dataswitch.node.http;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.streams.ReadBudget;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.StatusCodes;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;

/**
 * Limits the memory and time that the requests of one connection use. Pekko limits each header and each body, but not
 * their sum over all connections, and not the time that a request's head may take.
 */
final class RequestMeter {
    /** Pieces are no longer than this, so that a request is stopped near its limit. */
    static final int PIECE_BYTES = 8 << 10;

    private static final int MAX_HEAD_BYTES = 32 << 10;
    private static final long HEAD_TIME_NS = SECONDS.toNanos(60);
    /** A body up to this size does not use the budget, so large bodies cannot block ordinary requests. */
    private static final int FREE_BODY_BYTES = 32 << 10;
    /** Too long for any part of a request's head, so Pekko's parser refuses the request and closes the connection. */
    private static final ByteString OVERLONG = ByteString.fromString("x".repeat(2 * PIECE_BYTES));

    private final ReadBudget bodies;
    private final LongSupplier clockNs;
    /** Null between requests. The bytes that arrive then belong to the next request's head. */
    private @Nullable CompletableFuture<HttpResponse> answer;

    private long headStartNs;
    private long readBytes;
    private long takenBytes;
    private boolean refused;

    RequestMeter(ReadBudget bodies, LongSupplier clockNs) {
        this.bodies = bodies;
        this.clockNs = clockNs;
    }

    /** Returns the bytes that the parser gets in place of this piece of input. They may be empty. */
    synchronized ByteString pass(ByteString piece) {
        if (refused) return ByteString.emptyByteString();
        long earlier = readBytes;
        readBytes += piece.size();
        if (answer == null) {
            if (earlier == 0) headStartNs = clockNs.getAsLong();
            return earlier < MAX_HEAD_BYTES && clockNs.getAsLong() - headStartNs < HEAD_TIME_NS ? piece : OVERLONG;
        }
        if (readBytes <= FREE_BODY_BYTES) return piece;
        if (bodies.tryTake(piece.size(), takenBytes)) {
            takenBytes += piece.size();
            return piece;
        }
        refused = true;
        answer.complete(
                HttpResponses.error(StatusCodes.SERVICE_UNAVAILABLE, "too many large requests at once; try again"));
        return ByteString.emptyByteString();
    }

    /**
     * Serves a request whose head is complete. The answer comes from {@code routes}, or is 503 if the body exceeds the
     * budget.
     */
    CompletionStage<HttpResponse> serve(Supplier<CompletionStage<HttpResponse>> routes) {
        CompletableFuture<HttpResponse> first = begin();
        routes.get().whenComplete((response, failure) -> {
            end();
            if (failure == null) first.complete(response);
            else first.completeExceptionally(failure);
        });
        return first;
    }

    private synchronized CompletableFuture<HttpResponse> begin() {
        readBytes = 0;
        answer = new CompletableFuture<>();
        return answer;
    }

    private synchronized void end() {
        bodies.release(takenBytes);
        takenBytes = 0;
        readBytes = 0;
        answer = null;
    }
}
