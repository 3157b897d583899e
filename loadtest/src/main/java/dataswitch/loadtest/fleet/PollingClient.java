package dataswitch.loadtest.fleet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.IOException;
import java.net.ConnectException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A client that posts its texts, and reads its inbox by long polling. */
final class PollingClient extends PlayedClient {
    PollingClient(FleetScenario.Client client, Consumer<Heard> listener) {
        super(client, listener);
    }

    @Override
    void open() throws IOException, InterruptedException {
        call(request("inbox?wait=0s"));
    }

    @Override
    void send(ArrayNode texts) throws IOException, InterruptedException {
        post("telegrams", texts.toString()).path("results").forEach(this::take);
    }

    @Override
    void serveInbox() throws IOException, InterruptedException {
        List<String> ids = new ArrayList<>();
        for (JsonNode item : call(request("inbox?wait=5s")).path("items")) {
            take(item);
            ids.add(item.path("id").asText());
        }
        if (!ids.isEmpty()) post("inbox/ack", acknowledgement(ids));
    }

    private JsonNode post(String path, String body) throws IOException, InterruptedException {
        return call(request(path).POST(HttpRequest.BodyPublishers.ofString(body)));
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(client.url().resolve("/v1/" + path))
                .timeout(TIMEOUT)
                .header("Authorization", "Bearer " + client.token());
    }

    private JsonNode call(HttpRequest.Builder request) throws IOException, InterruptedException {
        HttpResponse<String> answer;
        try {
            answer = http.send(request.build(), HttpResponse.BodyHandlers.ofString());
        } catch (ConnectException e) {
            throw noAnswer(e);
        }
        if (answer.statusCode() / 100 != 2) throw refusal(answer.statusCode());
        return JSON.readTree(answer.body());
    }
}
