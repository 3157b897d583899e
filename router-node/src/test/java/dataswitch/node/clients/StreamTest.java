package dataswitch.node.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.node.rig.AppClient;
import dataswitch.node.rig.AppStream;
import dataswitch.node.rig.WithClients;
import java.net.http.WebSocketHandshakeException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The WebSocket. */
class StreamTest extends WithClients {
    @Test
    void sendsAreAnsweredInOrderAndItemsAreAcknowledged() throws InterruptedException {
        configure("", "");
        AppStream sender = rig.own(dispatch.stream());
        AppStream receiver = rig.own(cad.stream());

        sender.write("{'to': 'cad $C', 'text': 'one', 'reference': 'a'}");
        sender.write("{'oops'");
        sender.write("[{'type': 'send', 'to': 'cad 1', 'text': 'x'}, {'to': 'cad $C', 'text': '" + "ü".repeat(32_000)
                + "'}]");

        assertFields(sender.next(), "type reference", "accepted a");
        assertFields(sender.next(), "type reason", "problem malformed");
        assertFields(sender.next(), "type reason", "problem unknown-port");
        assertFields(sender.next(), "type", "accepted");
        assertFields(receiver.take(), "text", "one");
        assertThat(receiver.take().get("text").asText()).hasSize(32_000);
        assertFields(sender.take(), "type reference state", "receipt a received");
        rig.awaitMetric(it -> it.queued(rig.c()), 0);
    }

    @Test
    void aNewStreamGetsWhatTheLastOneDidNotAcknowledge() throws InterruptedException {
        configure("", "");
        dispatch.post("[{'to': 'cad $C', 'text': 'one'}, {'to': 'cad $C', 'text': 'two'}]");
        JsonNode second;
        try (AppStream first = cad.stream()) {
            first.take();
            second = first.next();
            rig.awaitMetric(it -> it.queued(rig.c()), 1);
        }

        assertThat(rig.own(cad.stream()).take()).isEqualTo(second);
    }

    @Test
    void aPageGivesItsTokenAsTheFirstMessageAndMustBeAllowed() throws InterruptedException {
        configure("client-api.origins = [\"https://Dispatch.example:443/\"]", "");
        AppClient page = cad.withToken("");

        AppStream stream = rig.own(page.stream("Origin", "https://dispatch.example"));
        stream.write("{'type': 'auth', 'token': '" + cad.token() + "'}");
        assertFields(stream.next(), "type client", "ready cad $C");
        dispatch.send("{'to': 'cad $C', 'text': 'x'}");
        assertFields(stream.take(), "text", "x");

        assertThatThrownBy(() -> cad.stream("Origin", "https://other.example"))
                .cause()
                .isInstanceOfSatisfying(
                        WebSocketHandshakeException.class,
                        e -> assertThat(e.getResponse().statusCode()).isEqualTo(403));
        assertThat(page.get("/v1/stream?token=" + cad.token()).problem()).isEqualTo("400 malformed");
        assertThat(page.call("OPTIONS", "/v1/telegrams", "", "Origin", "https://dispatch.example")
                        .headers()
                        .firstValue("Access-Control-Allow-Origin"))
                .contains("https://dispatch.example");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{'token': 'wrong-0123456789abcdef'}", "{'to': 'cad $C', 'text': 'x'}"})
    void aStreamWithoutAValidTokenIsClosed(String first) throws InterruptedException {
        configure("", "");
        AppStream stream = rig.own(cad.withToken("").stream());

        stream.write(first);

        assertFields(stream.next(), "status reason", "401 unauthorized");
        assertThat(stream.closeStatus()).isEqualTo(1008);
        assertThat(rig.metrics().received(rig.c())).isZero();
    }

    @Test
    void aMessageOverTheLimitEndsOnlyItsOwnStream() throws InterruptedException {
        configure("", "");
        AppStream other = rig.own(cad.stream());
        AppStream stream = rig.own(dispatch.stream());

        stream.write("{'text': '" + "x".repeat(1 << 20) + "'}");

        assertFields(stream.next(), "status reason", "413 too-long");
        assertThat(stream.closeStatus()).isEqualTo(1009);
        dispatch.send("{'to': 'cad $C', 'text': 'x'}");
        assertFields(other.take(), "text", "x");
    }
}
