package dataswitch.loadtest.fleet;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.IOException;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A client on a WebSocket. It connects again when the stream breaks. */
final class StreamingClient extends PlayedClient {
    /** The switch sends at most 1,000 items before the first is acknowledged, and then repeats them. */
    private final BlockingQueue<String> unacknowledged = new LinkedBlockingQueue<>(4 * MAX_BATCH);

    private final Object writing = new Object();
    private volatile @Nullable WebSocket socket;

    StreamingClient(FleetScenario.Client client, Consumer<Heard> listener) {
        super(client, listener);
    }

    @Override
    void open() throws IOException, InterruptedException {
        socket = await(http.newWebSocketBuilder()
                .header("Authorization", "Bearer " + client.token())
                .buildAsync(client.url().resolve("/v1/stream"), new Reader()));
    }

    @Override
    void send(ArrayNode texts) throws IOException, InterruptedException {
        write(texts.toString());
    }

    @Override
    void serveInbox() throws IOException, InterruptedException {
        WebSocket present = requireNonNull(socket);
        if (present.isInputClosed() || present.isOutputClosed()) {
            present.abort();
            open();
        }
        String first = unacknowledged.poll(250, MILLISECONDS);
        if (first == null) return;
        List<String> ids = new ArrayList<>(List.of(first));
        unacknowledged.drainTo(ids, MAX_BATCH - 1);
        write(acknowledgement(ids));
    }

    /** The JDK allows only one unfinished write. */
    private void write(String message) throws IOException, InterruptedException {
        synchronized (writing) {
            await(requireNonNull(socket).sendText(message, true));
        }
    }

    private static WebSocket await(CompletableFuture<WebSocket> step) throws IOException, InterruptedException {
        try {
            return step.get(TIMEOUT.toSeconds(), SECONDS);
        } catch (ExecutionException | TimeoutException e) {
            throw e.getCause() instanceof WebSocketHandshakeException refused
                    ? refusal(refused.getResponse().statusCode())
                    : noAnswer(e);
        }
    }

    @Override
    public void close() {
        super.close();
        requireNonNull(socket).abort();
    }

    private final class Reader implements WebSocket.Listener {
        private final StringBuilder message = new StringBuilder();

        @Override
        public @Nullable CompletionStage<?> onText(WebSocket from, CharSequence part, boolean isLast) {
            message.append(part);
            if (isLast) {
                try {
                    JsonNode json = JSON.readTree(message.toString());
                    take(json);
                    if (isItem(json)) unacknowledged.offer(json.path("id").asText());
                } catch (IOException notJson) {
                    from.abort();
                }
                message.setLength(0);
            }
            from.request(1);
            return null;
        }
    }
}
