package dataswitch.node.rig;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.http.WebSocket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.UnaryOperator;

/** A client's WebSocket. Every message that is taken from it is checked against the OpenAPI file. */
public final class AppStream implements AutoCloseable {
    private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
    private final CompletableFuture<Integer> closed = new CompletableFuture<>();
    private final UnaryOperator<String> fill;
    private final WebSocket socket;

    AppStream(WebSocket.Builder builder, URI address, UnaryOperator<String> fill) {
        this.fill = fill;
        this.socket = builder.buildAsync(address, new WebSocket.Listener() {
                    private final StringBuilder message = new StringBuilder();

                    @Override
                    public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
                        message.append(part);
                        if (last) {
                            messages.add(message.toString());
                            message.setLength(0);
                        }
                        from.request(1);
                        return null;
                    }

                    @Override
                    public CompletionStage<?> onClose(WebSocket from, int status, String reason) {
                        closed.complete(status);
                        return null;
                    }

                    @Override
                    public void onError(WebSocket from, Throwable cause) {
                        closed.complete(-1);
                    }
                })
                .join();
    }

    public void write(String message) {
        socket.sendText(fill.apply(message), true).join();
    }

    public JsonNode next() throws InterruptedException {
        return next(Rig.TIMEOUT);
    }

    public JsonNode next(Duration timeout) throws InterruptedException {
        String message = messages.poll(timeout.toMillis(), MILLISECONDS);
        assertThat(message).as("a message on the stream").isNotNull();
        JsonNode json = AppClient.parse(message);
        OpenApi.CLIENTS.checkEvent(json.get("type").asText(), json);
        return json;
    }

    /** Waits for the next item, and acknowledges it. */
    public JsonNode take() throws InterruptedException {
        JsonNode item = next();
        write(AppClient.ackOf(List.of(item)));
        return item;
    }

    /** Waits until the switch closes, and returns its status, or -1 if the connection broke. */
    public int closeStatus() {
        return closed.orTimeout(Rig.TIMEOUT.toSeconds(), SECONDS).join();
    }

    public boolean isOpen() {
        return !closed.isDone();
    }

    @Override
    public void close() {
        socket.abort();
    }
}
