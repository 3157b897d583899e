package dataswitch.streams.app;

import dataswitch.config.value.Secret;
import java.util.List;

/** What a client has written in one request, frame or MQTT message. */
public sealed interface ClientMessage {
    /** {@code isBatch} if they were written as a list. */
    record Sends(List<Send> all, boolean isBatch) implements ClientMessage {}

    /** Acknowledges items. */
    record Ack(List<String> ids) implements ClientMessage {}

    /** A browser cannot give a WebSocket a header, so it sends its token as the first message. */
    record Auth(Secret token) implements ClientMessage {}

    /** Nothing of the message is carried out. {@code reference} is empty unless one could be read. */
    record Invalid(Problem problem, String reference) implements ClientMessage {}
}
