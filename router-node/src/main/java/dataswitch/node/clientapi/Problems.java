package dataswitch.node.clientapi;

import dataswitch.protocol.DropReason;
import dataswitch.streams.app.ClientMessageParser;
import dataswitch.streams.app.Problem;

/** The problems that both HTTP and the WebSocket can have. */
final class Problems {
    static final Problem UNAUTHORIZED =
            new Problem(401, "unauthorized", "This needs a client's token, as in Authorization: Bearer TOKEN.");
    static final Problem REVOKED = new Problem(401, "unauthorized", "The token has been revoked.");
    static final Problem TOO_LONG = new Problem(
            413,
            DropReason.TOO_LONG.toString(),
            "A request or a message has at most " + ClientMessageParser.MAX_MESSAGE_BYTES + " bytes.");
    static final Problem TOO_SLOW = new Problem(408, "timeout", "The request or message did not come whole in time.");
    static final Problem NO_MEMORY = Problem.unavailable("Too many large requests are being read.");
    static final Problem STOPPING = Problem.unavailable("This address is closing. Connect again, or to another node.");
    static final Problem INBOX_UNREACHABLE = Problem.unavailable("The node that has the inbox cannot be reached.");
    static final Problem ITEMS_ARE_PUSHED =
            new Problem(409, "items-are-pushed", "This client's items go to its webhook or its MQTT topic.");
    static final Problem INTERNAL =
            new Problem(500, DropReason.INTERNAL_ERROR.toString(), "The switch has met a fault of its own.");

    private Problems() {}
}
