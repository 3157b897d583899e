package dataswitch.node.clientapi;

import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One operation of the clients' API.
 *
 * @param path may have one variable in braces
 * @param parameters those that the query may have
 * @param handler must not block. Its result is cancelled if the client hangs up.
 */
record ClientRoute(
        HttpMethod method,
        String path,
        Set<String> parameters,
        Function<ClientRequest, CompletableFuture<Reply>> handler) {
    /** Returns the variable's value, which is empty if there is no variable. Returns null for another path. */
    @Nullable
    String match(String requested) {
        int open = path.indexOf('{');
        if (open < 0) return path.equals(requested) ? "" : null;
        String ending = path.substring(path.indexOf('}') + 1);
        if (requested.length() <= open + ending.length()
                || !requested.regionMatches(0, path, 0, open)
                || !requested.endsWith(ending)) {
            return null;
        }
        String variable = requested.substring(open, requested.length() - ending.length());
        // In a path, + stands for itself.
        return variable.contains("/") ? null : QueryStringDecoder.decodeComponent(variable.replace("+", "%2B"));
    }

    /**
     * Returns the reply to a result. Cancelling the reply cancels the result, so that nothing waits for a client that
     * has gone.
     */
    @SuppressWarnings("FutureReturnValueIgnored") // The caller gets the reply itself.
    static <T> CompletableFuture<Reply> replyTo(CompletableFuture<T> result, Function<T, Reply> reply) {
        CompletableFuture<Reply> replied = result.thenApply(reply);
        replied.whenComplete((done, failure) -> result.cancel(false));
        return replied;
    }
}
