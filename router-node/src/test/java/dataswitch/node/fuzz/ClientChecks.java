package dataswitch.node.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dataswitch.node.rig.AppClient;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.HeaderCodec;
import dataswitch.protocol.ReferenceTag;
import dataswitch.streams.app.Answers;
import dataswitch.streams.app.ClientMessage;
import dataswitch.streams.app.ClientMessageParser;
import dataswitch.streams.app.Problem;
import dataswitch.streams.app.Send;

/** Checks the parser of what clients write. */
final class ClientChecks {
    private ClientChecks() {}

    /** Every answer must be JSON, and must give the client's reference back unchanged. */
    static void message(Bytes input) {
        ClientMessage message = ClientMessageParser.parse(input.toArray());
        if (message instanceof ClientMessage.Invalid invalid) assertAnswer(invalid.problem(), invalid.reference());
        if (!(message instanceof ClientMessage.Sends sends)) return;
        for (Send send : sends.all()) {
            assertEquals(
                    send.header().size(),
                    send.header().isEmpty()
                            ? 0
                            : HeaderCodec.length(send.header().concat(send.body())));
            assertAnswer(Problem.malformed(""), send.reference());
        }
    }

    private static void assertAnswer(Problem problem, String reference) {
        assertEquals(
                reference,
                AppClient.parse(Answers.of(problem, reference).text(UTF_8))
                        .path("reference")
                        .asText());
    }

    static void referenceTag(Bytes input) {
        ReferenceTag tag = ReferenceTag.split(input);
        if (tag != null) {
            assertEquals(input, Bytes.utf8("<ref=" + tag.reference() + ">").concat(tag.rest()));
        }
    }
}
