package dataswitch.node.http;

import dataswitch.config.Principal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.StatusCodes;

/** One operation of the API. {@code path} is as in the OpenAPI file, with {@code {name}} for a variable part. */
public record Operation(
        String method, String path, boolean needsAdmin, Function<ApiRequest, CompletionStage<HttpResponse>> action) {
    static Operation get(String path, Function<ApiRequest, HttpResponse> action) {
        return getLater(path, request -> CompletableFuture.completedStage(action.apply(request)));
    }

    static Operation getLater(String path, Function<ApiRequest, CompletionStage<HttpResponse>> action) {
        return new Operation("GET", path, false, action);
    }

    static Operation admin(String method, String path, Function<ApiRequest, CompletionStage<HttpResponse>> action) {
        return new Operation(method, path, true, action);
    }

    /** A change that an application's operator may make too. It takes no parameters, and answers with JSON. */
    static Operation operator(String method, String path, Function<ApiRequest, Record> action) {
        return new Operation(method, path, false, request -> {
            if (request.principal().role() == Principal.Role.VIEWER) {
                throw new ApiError(StatusCodes.FORBIDDEN, "this takes a token with role = admin or role = operator");
            }
            request.allowOnly();
            return CompletableFuture.completedStage(HttpResponses.json(action.apply(request)));
        });
    }

    /** Returns the path variables, or empty if the segments do not match this operation's path. */
    Optional<Map<String, String>> match(List<String> segments) {
        List<String> template = List.of(path.substring(1).split("/", -1));
        if (template.size() != segments.size()) return Optional.empty();
        Map<String, String> variables = new HashMap<>();
        for (int i = 0; i < template.size(); i++) {
            String part = template.get(i);
            if (part.startsWith("{")) {
                variables.put(part.substring(1, part.length() - 1), segments.get(i));
            } else if (!part.equals(segments.get(i))) {
                return Optional.empty();
            }
        }
        return Optional.of(variables);
    }
}
