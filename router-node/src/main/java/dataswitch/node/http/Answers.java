package dataswitch.node.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.StatusCode;

/** Responses in JSON. */
final class Answers {
    private Answers() {}

    static HttpResponse json(JsonNode json) {
        return HttpResponse.create().withEntity(ContentTypes.APPLICATION_JSON, json + "\n");
    }

    static HttpResponse error(StatusCode status, String message) {
        return json(JsonNodeFactory.instance.objectNode().put("error", message)).withStatus(status);
    }
}
