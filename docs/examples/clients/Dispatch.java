import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * Texts a radio, then shows the receipt and all else that arrives, until Ctrl-C. It ends at the first fault:
 * dispatch.py shows how to repeat a request safely.
 *
 * <p>It needs JDK 17, and Jackson for JSON. The switch's own {@code lib} folder has Jackson. In a checkout that folder
 * is {@code router-node/target/lib}.
 *
 * <pre>
 * export DATASWITCH_URL=http://127.0.0.1:8081 DATASWITCH_TOKEN=...
 * java -cp 'lib/*' docs/examples/clients/Dispatch.java '7034 130' 'Go to Harbour Road 12'
 * </pre>
 */
public final class Dispatch {
    private static final String URL = System.getenv().getOrDefault("DATASWITCH_URL", "http://127.0.0.1:8081");
    private static final String TOKEN = System.getenv("DATASWITCH_TOKEN");
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    public static void main(String[] args) throws IOException, InterruptedException {
        if (args.length != 2 || TOKEN == null) exit("Set DATASWITCH_TOKEN, and give a destination and a text.");
        JsonNode accepted = call(post("/v1/telegrams", Map.of("to", args[0], "text", args[1], "reference", "job-1")));
        System.out.println("accepted as " + accepted.path("id").asText());
        while (true) {
            JsonNode items = call(request("/v1/inbox?wait=30s")).path("items");
            items.forEach(item -> System.out.println(describe(item)));
            // Acknowledge after the work is done. After a crash, the items come again with the same ids.
            List<String> ids = items.findValuesAsText("id");
            if (!ids.isEmpty()) call(post("/v1/inbox/ack", Map.of("ids", ids)));
        }
    }

    private static String describe(JsonNode item) {
        String type = item.path("type").asText();
        if (type.equals("receipt")) {
            String end = item.path("state").asText() + " " + item.path("reason").asText();
            return "receipt for " + item.path("reference").asText() + ": " + end.strip();
        }
        if (type.equals("telegram") && item.has("text")) {
            return item.path("from").asText() + ": " + item.path("text").asText();
        }
        return item.toString(); // A position, an event, binary data, or a type from a later release.
    }

    private static HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(URL + path))
                .header("Authorization", "Bearer " + TOKEN)
                .timeout(Duration.ofSeconds(40));
    }

    private static HttpRequest.Builder post(String path, Object body) throws IOException {
        return request(path)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofByteArray(JSON.writeValueAsBytes(body)));
    }

    /** Ends the program on a refusal. A request whose refusal has Retry-After may be repeated later. */
    private static JsonNode call(HttpRequest.Builder request) throws IOException, InterruptedException {
        HttpResponse<String> answer = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
        if (answer.statusCode() >= 300) exit("refused: " + answer.body().strip());
        return JSON.readTree(answer.body());
    }

    private static void exit(String reason) {
        System.err.println(reason);
        System.exit(1);
    }
}
