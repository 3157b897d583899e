package dataswitch.loadtest.fleet;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** A client of the switch. It sends texts in order, and acknowledges each item that it has handed over. */
abstract sealed class PlayedClient implements AutoCloseable permits PollingClient, StreamingClient {
    static final ObjectMapper JSON = new ObjectMapper();
    static final Duration TIMEOUT = Duration.ofSeconds(30);
    static final int MAX_BATCH = 1000;

    private static final int MAX_UNSENT = 65_536;
    private static final int MAX_REMEMBERED_IDS = 10_000;
    private static final long RETRY_NS = MILLISECONDS.toNanos(250);

    /** One round of a thread's work. */
    interface Round {
        void run() throws IOException, InterruptedException;
    }

    final FleetScenario.Client client;
    final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .connectTimeout(Duration.ofSeconds(5))
            .build();

    private final Consumer<Heard> listener;
    private final BlockingQueue<JsonNode> unsent = new LinkedBlockingQueue<>(MAX_UNSENT);
    private final Map<String, Boolean> seenIds = Recent.map(MAX_REMEMBERED_IDS);
    private final List<Thread> threads = new ArrayList<>();

    PlayedClient(FleetScenario.Client client, Consumer<Heard> listener) {
        this.client = client;
        this.listener = listener;
    }

    /** Throws {@link IOException} with a message for the user if the switch does not let the client in. */
    static PlayedClient connect(FleetScenario.Client client, Consumer<Heard> listener) throws IOException {
        PlayedClient played =
                client.usesWebSocket() ? new StreamingClient(client, listener) : new PollingClient(client, listener);
        try {
            played.open();
        } catch (IOException e) {
            throw new IOException("The client " + client + " cannot connect: " + e.getMessage(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("Interrupted.", e);
        }
        played.repeat("send", played::sendBatch);
        played.repeat("inbox", played::serveInbox);
        return played;
    }

    abstract void open() throws IOException, InterruptedException;

    abstract void send(ArrayNode texts) throws IOException, InterruptedException;

    /** Waits a short while for items, and acknowledges them. */
    abstract void serveInbox() throws IOException, InterruptedException;

    /** Returns false if too many texts wait already. */
    final boolean offer(String to, String text, String reference) {
        return unsent.offer(
                JSON.createObjectNode().put("to", to).put("text", text).put("reference", reference));
    }

    private void sendBatch() throws InterruptedException {
        List<JsonNode> batch = new ArrayList<>(List.of(unsent.take()));
        unsent.drainTo(batch, MAX_BATCH - 1);
        try {
            send(JSON.createArrayNode().addAll(batch));
        } catch (IOException unanswered) {
            listener.accept(new Heard.Refused(batch.size()));
        }
    }

    /** Takes an answer to a text, or an item. An item may come again under its id, which is no duplicate. */
    final synchronized void take(JsonNode json) {
        String type = json.path("type").asText();
        if (type.equals("problem")) {
            listener.accept(new Heard.Refused(1));
        } else if (isItem(json) && seenIds.put(json.path("id").asText(), true) == null) {
            listener.accept(new Heard.Item(client, json, System.nanoTime()));
        }
    }

    static boolean isItem(JsonNode json) {
        return !Set.of("problem", "accepted", "ready", "")
                .contains(json.path("type").asText());
    }

    static String acknowledgement(List<String> ids) {
        ObjectNode ack = JSON.createObjectNode();
        ids.forEach(ack.putArray("ids")::add);
        return ack.toString();
    }

    static IOException refusal(int status) {
        return new IOException(
                "the switch answers with status " + status + (status == 401 ? ". Check the client's token." : "."));
    }

    static IOException noAnswer(Exception cause) {
        return new IOException("nothing answers there. Check the switch's client-api.listen.", cause);
    }

    private void repeat(String name, Round round) {
        Thread thread = new Thread(
                () -> {
                    try {
                        while (!Thread.currentThread().isInterrupted()) runOrPause(round);
                    } catch (InterruptedException closed) {
                        // The test is over.
                    }
                },
                "client-" + client.name() + "-" + name);
        thread.setDaemon(true);
        threads.add(thread);
        thread.start();
    }

    /** A client outlives a restart of the switch. What is lost meanwhile shows in the account. */
    private static void runOrPause(Round round) throws InterruptedException {
        try {
            round.run();
        } catch (IOException switchAway) {
            LockSupport.parkNanos(RETRY_NS);
        }
    }

    @Override
    public void close() {
        threads.forEach(Thread::interrupt);
    }
}
