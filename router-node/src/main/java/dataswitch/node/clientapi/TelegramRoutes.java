package dataswitch.node.clientapi;

import dataswitch.actors.ClientServer;
import dataswitch.actors.client.IdempotentSender;
import dataswitch.protocol.Address;
import dataswitch.streams.app.Answers;
import dataswitch.streams.app.ClientExchange;
import dataswitch.streams.app.ClientMessage;
import dataswitch.streams.app.ClientMessageParser;
import dataswitch.streams.app.InboxPage;
import dataswitch.streams.app.Item;
import dataswitch.streams.app.JsonWriter;
import dataswitch.streams.app.Problem;
import dataswitch.streams.app.SendResult;
import io.netty.handler.codec.http.HttpMethod;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** The routes by which a client sends telegrams, and reads and acknowledges its inbox. */
record TelegramRoutes(ClientServer clients) {
    private static final int MAX_KEY_LENGTH = 255;

    List<ClientRoute> routes() {
        return List.of(
                new ClientRoute(
                        HttpMethod.POST,
                        "/v1/telegrams",
                        Set.of(),
                        request -> send(request).toCompletableFuture()),
                new ClientRoute(HttpMethod.GET, "/v1/inbox", Set.of("wait", "limit"), this::read),
                new ClientRoute(
                        HttpMethod.POST,
                        "/v1/inbox/ack",
                        Set.of(),
                        request -> acknowledge(request).toCompletableFuture()));
    }

    private CompletionStage<Reply> send(ClientRequest request) {
        ClientMessage message = ClientMessageParser.parse(request.body().toArray());
        if (!(message instanceof ClientMessage.Sends sends)) {
            return refusal(message, "Post a telegram, or a list of them.");
        }
        Address client = request.client().address();
        String key = request.idempotencyKey();
        if (key == null) return clients.send(client, sends.all(), true).thenApply(results -> replyTo(sends, results));
        if (key.isEmpty() || key.length() > MAX_KEY_LENGTH) {
            throw new ProblemException(
                    Problem.malformed("Idempotency-Key must have 1 to " + MAX_KEY_LENGTH + " characters."));
        }
        return clients.sendOnce(client, key, sends.all()).thenApply(result -> {
            if (result instanceof IdempotentSender.Answered answered) return replyTo(sends, answered.results());
            return result == IdempotentSender.Conflict.REUSED
                    ? Reply.of(
                            new Problem(422, "key-reused", "This Idempotency-Key was first used for another telegram."))
                    : Reply.of(new Problem(
                                    409, "key-in-use", "A request with this Idempotency-Key is not answered yet."))
                            .withHeader("Retry-After", "1");
        });
    }

    private static CompletionStage<Reply> refusal(ClientMessage message, String otherwise) {
        return CompletableFuture.completedStage(
                message instanceof ClientMessage.Invalid invalid
                        ? Reply.of(invalid.problem(), invalid.reference())
                        : Reply.of(Problem.malformed(otherwise)));
    }

    private static Reply replyTo(ClientMessage.Sends sends, List<SendResult> results) {
        if (!sends.isBatch()) {
            String reference = sends.all().get(0).reference();
            return results.get(0) instanceof SendResult.Refused refused
                    ? Reply.of(Problem.of(refused), reference)
                    : Reply.json(202, Answers.of(results.get(0), reference));
        }
        // A batch of which nothing went for the same passing cause is overload, which a client's library can handle by
        // itself.
        if (results.get(0) instanceof SendResult.Refused first
                && first.isTemporary()
                && results.stream()
                        .allMatch(it -> it instanceof SendResult.Refused other && other.reason() == first.reason())) {
            return Reply.of(Problem.of(new SendResult.Refused(null, first.reason(), first.cause())));
        }
        int status = results.stream().allMatch(SendResult.Accepted.class::isInstance) ? 202 : 207;
        return Reply.json(
                status,
                new JsonWriter()
                        .list("results", Answers.of(sends.all(), results))
                        .end());
    }

    private CompletableFuture<Reply> read(ClientRequest request) {
        return ClientRoute.replyTo(
                clients.read(
                        fetchingClient(request),
                        InboxPage.Cursor.START,
                        request.limit(100, ClientExchange.WINDOW),
                        request.waitTime(Duration.ZERO)),
                page -> Reply.json(
                        200,
                        new JsonWriter()
                                .list(
                                        "items",
                                        page.items().stream().map(Item::json).toList())
                                .end()));
    }

    private CompletionStage<Reply> acknowledge(ClientRequest request) {
        ClientMessage message = ClientMessageParser.parse(request.body().toArray());
        if (!(message instanceof ClientMessage.Ack ack)) {
            return refusal(message, "Post the items' ids, as in {\"ids\": [\"...\"]}.");
        }
        return clients.settle(fetchingClient(request), ack.ids(), ClientExchange.Outcome.RECEIVED)
                .thenApply(settled -> settled ? Reply.NO_CONTENT : Reply.of(Problems.INBOX_UNREACHABLE));
    }

    private static Address fetchingClient(ClientRequest request) {
        if (!request.client().fetchesItems()) throw new ProblemException(Problems.ITEMS_ARE_PUSHED);
        return request.client().address();
    }
}
