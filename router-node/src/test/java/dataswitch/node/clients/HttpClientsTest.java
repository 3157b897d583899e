package dataswitch.node.clients;

import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.node.rig.AppClient;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.OpenApi;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithClients;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sending and the inbox, by HTTP. */
class HttpClientsTest extends WithClients {
    @Test
    void aTelegramReachesAUdpApplicationWhoseReplyComesBack() {
        Peer depot = rig.udp("127.0.0.2", rig.a());
        configure("", "");

        String id = dispatch.send("{'to': '127.0.0.2 $A', 'text': 'Grüße'}");
        depot.expect("<dispatch $C>Grüße");
        depot.send("<Dispatch $C>Danke");

        JsonNode reply = dispatch.take();
        assertFields(reply, "type from text", "telegram 127.0.0.2 $A Danke");
        assertThat(dispatch.states(id)).containsExactly(rig.fill("127.0.0.2 $A sent"));
        assertThat(dispatch.states(reply.get("id").asText())).containsExactly(rig.fill("dispatch $C received"));
        assertThat(cad.get("/v1/telegrams/" + id).problem()).isEqualTo("404 not-found");
        assertThat(new Operator(rig, "")
                        .get("/journal?subscriber=dispatch&gateway=$C")
                        .get("entries"))
                .hasSize(2);
    }

    @Test
    void whatIsNotAcknowledgedComesAgainInOrderAndUnderTheSameId() {
        configure("", "");
        String first = dispatch.send("{'to': 'cad $C', 'text': '1'}");
        assertThat(cad.peek("wait=20s"))
                .extracting(item -> item.get("id").asText())
                .containsExactly(first);
        dispatch.post("[{'to': 'cad $C', 'text': '2'}, {'to': 'cad $C', 'text': '3'}]");

        Rig.eventually(() -> assertThat(cad.peek(""))
                .extracting(item -> item.get("text").asText())
                .containsExactly("1", "2", "3"));
        assertThat(dispatch.states(first)).containsExactly(rig.fill("cad $C waiting"));
        dispatch.acknowledge(cad.peek("")); // Another client's ids mean nothing.
        cad.acknowledge(cad.peek("").subList(1, 2));

        assertThat(cad.peek("")).extracting(item -> item.get("text").asText()).containsExactly("1", "3");
        assertThat(rig.metrics().queued(rig.c())).isEqualTo(2);
    }

    @Test
    void aBacklogLongerThanTheWindowComesWholeAndInOrder() {
        configure("", "");
        for (int batch = 0; batch < 3; batch++) {
            assertThat(dispatch.post(IntStream.range(800 * batch, 800 * (batch + 1))
                                    .mapToObj(n -> "{'to': 'cad $C', 'text': '" + n + "'}")
                                    .collect(joining(",", "[", "]")))
                            .status())
                    .isEqualTo(202);
        }

        List<JsonNode> items = cad.take(2400);

        assertThat(items.stream().map(item -> item.get("text").asInt()))
                .isEqualTo(IntStream.range(0, 2400).boxed().toList());
        assertThat(items.stream().map(item -> item.get("id").asText())).isSorted();
    }

    @Test
    void aLongPollEndsWithTheFirstItemOrAfterItsWait() {
        configure("", "");
        assertThat(cad.peek("wait=200ms")).isEmpty();

        CompletableFuture<AppClient.Answer> poll = cad.callLater("GET", "/v1/inbox?wait=60s", "");
        dispatch.send("{'to': 'cad $C', 'base64': 'AP8='}");

        assertFields(poll.orTimeout(30, SECONDS).join().json().at("/items/0"), "from base64 text", "dispatch $C AP8=");
    }

    @Test
    void withoutToTheRoutesDecideEvenIfTheTextLooksLikeAHeader() {
        configure("", "routes = [{ from = \"dispatch $C\", to = \"cad $C\" }]");

        dispatch.send("{'text': '<127.0.0.2 $A>\\'quoted\\'\\n😀'}");

        assertFields(cad.take(), "text", "<127.0.0.2 $A>\"quoted\"\n😀");
        assertThat(cad.post("{'text': 'x'}").problem()).isEqualTo("422 no-route");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        {'to': 'cad 1', 'text': 'x'}               | 422 unknown-port | no gateway has that port
        {'to': '192.0.2.1 $A', 'text': 'x'}        | 403 forbidden    | not among
        {'to': '7034 $C', 'text': 'x'}             | 422 bad-address  | not an address
        {'to': 'rival $B', 'text': 'x'}            | 403 forbidden    | another application
        {'to': 'cad', 'text': 'x'}                 | 400 bad-address  | one space and a port
        {'to': 'cad $C>x<a 1', 'text': 'x'}        | 400 bad-address  | one space and a port
        {'too': 'cad $C', 'text': 'x'}             | 400 malformed    | no field "too"
        {'to': 'cad $C'}                           | 400 malformed    | either text or base64
        {'to': 'cad $C', 'text': 7}                | 400 malformed    | must be a string
        {'to': 'cad $C', 'text': 'a', 'text': 'b'} | 400 malformed    | given twice
        {'to': 'cad $C', 'text': '\\ud800'}        | 400 malformed    | surrogate
        {'to': 'cad $C', 'base64': '!'}            | 400 malformed    | not valid base64
        {'to': 'cad $C', 'text': 'secret'          | 400 malformed    | line 1
        {'text': 'a'} {'text': 'b'}                | 400 malformed    | as a list
        [{'to': 'cad $C', 'text': 'a'}, 7]         | 400 malformed    | element 1
        ``                                         | 400 malformed    | JSON object
        """)
    void aRefusalSaysWhy(String body, String problem, String detail) {
        configure("applications.other.gateways.$B { service = app, subscribers = rival }", "");

        AppClient.Answer answer = dispatch.post(body);

        assertThat(answer.problem()).isEqualTo(problem);
        assertThat(answer.text("detail")).contains(detail).doesNotContain("secret");
        assertThat(cad.peek("")).isEmpty();
    }

    @Test
    void aBatchGetsOneResultForEachTelegram() {
        configure("", "gateways.$C.max-size = 100");

        AppClient.Answer answer = dispatch.post("[{'to': 'cad $C', 'text': 'a'}, {'to': 'cad $C', 'text': '"
                + "x".repeat(100) + "'}, {'to': 'cad $C', 'text': 'b'}]");

        assertThat(answer.status()).isEqualTo(207);
        assertThat(answer.json()
                        .get("results")
                        .valueStream()
                        .map(it -> AppClient.fields(it, "type", "status", "reason")))
                .containsExactly("accepted", "problem 413 too-long", "accepted");
        assertThat(cad.take(2)).extracting(item -> item.get("text").asText()).containsExactly("a", "b");
    }

    @Test
    void overloadIsToldWithRetryAfterAndGivesNoReceipt() {
        configure("", "gateways.$C.queue.max-count = 1, sender-rate-limit { per-second = 0.001, burst = 2 }");
        dispatch.send("{'to': 'cad $C', 'text': 'a'}");

        for (String reason : List.of("queue-full", "rate-limited")) {
            AppClient.Answer answer = dispatch.post("{'to': 'cad $C', 'text': 'b', 'reference': 'r'}");
            assertThat(answer.problem()).isEqualTo("429 " + reason);
            assertThat(answer.headers().firstValue("Retry-After")).contains("1");
        }

        assertThat(dispatch.peek("wait=500ms")).isEmpty();
    }

    @Test
    void aStoredTelegramIsOnDiskWhenItIsAcceptedAndAFullStoreRefuses() {
        configure("store.max-size = 2KiB", "gateways.$C.store-and-forward = 1h");
        String telegram = "{'to': 'cad $C', 'text': '" + "x".repeat(900) + "'}";

        String id = dispatch.send(telegram);

        assertThat(new Operator(rig, "")
                        .get("/journal?id=" + id)
                        .at("/entries/0/steps")
                        .findValuesAsText("step"))
                .contains("stored");
        assertThat(dispatch.post(telegram).problem()).isEqualTo("503 store-full");
        assertThat(cad.take().get("id").asText()).isEqualTo(id);
        rig.awaitMetric(it -> it.sum("dataswitch_store_used_bytes"), 0);
    }

    @Test
    void aRepeatedKeySendsOnceEvenIfTheRepeatsComeTogether() {
        configure("", "");
        String telegram = "{'to': 'cad $C', 'text': 'once'}";

        List<CompletableFuture<AppClient.Answer>> answers = IntStream.range(0, 8)
                .mapToObj(i -> dispatch.callLater("POST", "/v1/telegrams", telegram, "Idempotency-Key", "k"))
                .toList();

        assertThat(answers.stream()
                        .map(CompletableFuture::join)
                        .map(it -> it.status() + " " + it.text("id"))
                        .distinct())
                .containsExactly("202 " + cad.take().get("id").asText());
        assertThat(dispatch.post("{'to': 'cad $C', 'text': 'other'}", "Idempotency-Key", "k")
                        .problem())
                .isEqualTo("422 key-reused");
        cad.send(telegram, "Idempotency-Key", "k"); // Each client has keys of its own.
        assertThat(rig.metrics().received(rig.c())).isEqualTo(2);
    }

    @Test
    void aRepeatedBatchSendsOnlyWhatWasRefused() {
        configure("", "gateways.$C.queue.max-count = 1");
        String batch = "[{'to': 'cad $C', 'text': 'a'}, {'to': 'cad $C', 'text': 'b'}]";
        assertThat(dispatch.post(batch, "Idempotency-Key", "k").status()).isEqualTo(207);
        assertFields(cad.take(), "text", "a");

        assertThat(dispatch.post(batch, "Idempotency-Key", "k").status()).isEqualTo(202);

        assertFields(cad.take(), "text", "b");
    }

    @Test
    void itemsExpireArePurgedAndWaitDuringAPause() {
        configure("", "");
        Operator operator = new Operator(rig, "");
        operator.post("/gateways/$C/pause");
        dispatch.send("{'to': 'cad $C', 'text': 'held'}");
        assertThat(cad.peek("wait=300ms")).isEmpty();
        CompletableFuture<AppClient.Answer> poll = cad.callLater("GET", "/v1/inbox?wait=60s", "");
        operator.post("/gateways/$C/resume");
        assertThat(poll.orTimeout(30, SECONDS).join().json().get("items")).hasSize(1);

        operator.call("DELETE", "/queues/$C", "");
        rig.awaitDropped(rig.c(), "purged", 1);
        configure("", "gateways.$C.queue.max-age = 200ms");
        dispatch.send("{'to': 'cad $C', 'text': 'late'}");

        rig.awaitDropped(rig.c(), "expired", 1);
        assertThat(cad.peek("")).isEmpty();
    }

    @Test
    void theOpenApiFileHasEveryOperationAndNoOther() {
        configure("", "");

        assertThat(OpenApi.CLIENTS.operations().keySet())
                .containsExactlyInAnyOrderElementsOf(rig.node().clientApi().operations());
        assertThat(Http.get(rig.d(), "/v1/openapi.yaml").body()).startsWith("openapi: 3.1.0");
    }
}
