package dataswitch.node.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dataswitch.actors.location.GrantedInterval;
import dataswitch.actors.mlp.MlpService;
import dataswitch.config.location.MlpClient;
import dataswitch.protocol.Bytes;
import java.time.Duration;
import java.util.Optional;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.StatusCodes;
import org.apache.pekko.http.javadsl.server.AllDirectives;
import org.apache.pekko.http.javadsl.server.Route;
import org.apache.pekko.http.javadsl.server.directives.SecurityDirectives;

/** {@code POST /mlp}, and {@code GET /mlp/subscriptions/ID}, where a client sees what it was granted. */
public final class MlpRoutes extends AllDirectives {
    private static final Duration READ_TIME = Duration.ofSeconds(10);
    private static final Duration ANSWER_TIME = Duration.ofSeconds(55);

    private final MlpService mlp;
    private final ActorSystem<?> system;

    public MlpRoutes(MlpService mlp, ActorSystem<?> system) {
        this.mlp = mlp;
        this.system = system;
    }

    Route routes() {
        return pathPrefix(
                "mlp",
                () -> concat(
                        pathEndOrSingleSlash(this::requests),
                        pathPrefix(
                                "subscriptions",
                                () -> path(id -> get(() -> authenticateBasic(
                                        "mlp",
                                        offered -> offered.flatMap(this::client),
                                        client -> grants(client, id)))))));
    }

    /** For MLP's own listener, which accepts requests at any path because existing clients expect that. */
    public Route routesAtAnyPath() {
        return concat(routes(), requests());
    }

    private Route requests() {
        return post(() -> withRequestTimeout(
                ANSWER_TIME,
                () -> extractRequestEntity(entity -> completeWithFuture(entity.toStrict(
                                READ_TIME.toMillis(), MlpService.MAX_REQUEST_BYTES, system)
                        .thenComposeAsync(
                                body -> mlp.answer(Bytes.wrap(body.getData().toArray())), system.executionContext())
                        .exceptionally(unread -> mlp.unread())
                        .thenApply(answer -> HttpResponse.create()
                                .withStatus(answer.served() ? StatusCodes.OK : StatusCodes.NOT_FOUND)
                                .withEntity(
                                        ContentTypes.TEXT_XML_UTF8,
                                        answer.document().toArray()))))));
    }

    private Optional<MlpClient> client(SecurityDirectives.ProvidedCredentials offered) {
        return mlp.client(offered.identifier())
                .filter(client -> offered.verify(client.password().reveal()));
    }

    private Route grants(MlpClient client, String id) {
        return mlp.grants(client, id)
                .map(radios -> {
                    ObjectNode json = JsonNodeFactory.instance.objectNode().put("req_id", id);
                    ArrayNode list = json.putArray("radios");
                    radios.forEach(radio -> {
                        ObjectNode entry = list.addObject()
                                .put("msid", radio.msid())
                                .put(
                                        "granted_interval_s",
                                        radio.grant()
                                                .map(GrantedInterval::grantedS)
                                                .orElse(null));
                        radio.grant()
                                .flatMap(GrantedInterval::distanceM)
                                .ifPresent(metres -> entry.put("granted_distance_m", metres));
                    });
                    return complete(HttpResponses.json(json));
                })
                .orElseGet(() ->
                        complete(HttpResponses.error(StatusCodes.NOT_FOUND, "this client has no such subscription")));
    }
}
