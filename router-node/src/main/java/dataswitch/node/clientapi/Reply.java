package dataswitch.node.clientapi;

import dataswitch.protocol.Bytes;
import dataswitch.streams.app.Answers;
import dataswitch.streams.app.Problem;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The answer to an HTTP request. {@code problem} is null unless the request is refused. */
record Reply(
        int status,
        String contentType,
        Bytes body,
        @Nullable Problem problem,
        Map<String, String> headers) {
    static final Reply NO_CONTENT = json(204, Bytes.EMPTY);

    static Reply json(int status, Bytes body) {
        return new Reply(status, "application/json", body, null, Map.of());
    }

    static Reply of(Problem problem) {
        return of(problem, "");
    }

    static Reply of(Problem problem, String reference) {
        Reply reply = new Reply(
                problem.status(), "application/problem+json", Answers.of(problem, reference), problem, Map.of());
        if (problem.status() == 401) return reply.withHeader("WWW-Authenticate", "Bearer realm=\"dataswitch\"");
        return problem.isTemporary() ? reply.withHeader("Retry-After", String.valueOf(problem.retryAfterS())) : reply;
    }

    Reply withHeader(String name, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(name, value);
        return new Reply(status, contentType, body, problem, more);
    }

    /** {@code origin} is the web page that may read the answer, if one has asked. */
    FullHttpResponse toResponse(@Nullable String origin, boolean keepAlive) {
        boolean isJson = contentType.endsWith("json") && !body.isEmpty();
        byte[] content = (isJson ? body.concat(Bytes.of('\n')) : body).toArray();
        FullHttpResponse response = new DefaultFullHttpResponse(
                HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(status), Unpooled.wrappedBuffer(content));
        HttpHeaders all = response.headers();
        if (content.length > 0) {
            all.set(HttpHeaderNames.CONTENT_TYPE, contentType).setInt(HttpHeaderNames.CONTENT_LENGTH, content.length);
        }
        all.set(HttpHeaderNames.CACHE_CONTROL, HttpHeaderValues.NO_STORE);
        all.set(HttpHeaderNames.CONNECTION, keepAlive ? HttpHeaderValues.KEEP_ALIVE : HttpHeaderValues.CLOSE);
        headers.forEach(all::set);
        if (origin != null) {
            all.set(HttpHeaderNames.ACCESS_CONTROL_ALLOW_ORIGIN, origin)
                    .set(HttpHeaderNames.ACCESS_CONTROL_EXPOSE_HEADERS, "Retry-After");
        }
        return response;
    }
}
