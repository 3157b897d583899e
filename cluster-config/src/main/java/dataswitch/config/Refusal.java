package dataswitch.config;

import dataswitch.protocol.DropReason;

/**
 * A routing rule that a telegram broke. The switch counts the drop under {@link #reason}. The commands {@code check}
 * and {@code explain} print {@link #cause} and {@link #cure}.
 */
public enum Refusal {
    UNKNOWN_SENDER(
            DropReason.UNKNOWN_SOURCE,
            "the sender is not among the gateway's subscribers",
            "Add the sender to the gateway's subscribers."),
    OWN_SENDER(DropReason.LOOP, "the sender is a listener of this switch", "Send from another address or port."),
    EMPTY(DropReason.MALFORMED, "the telegram has no bytes at all", "Send a body."),
    HEADER_REQUIRED(
            DropReason.MALFORMED,
            "the gateway has routing = user and the telegram has no well-formed header",
            "Start it with <subscriber port>, or set routing = combined."),
    HEADER_FORBIDDEN(
            DropReason.FORBIDDEN,
            "the gateway has routing = switch and the telegram has a header",
            "Leave the header out, or set routing = combined."),
    NOT_TEXT(
            DropReason.MALFORMED,
            "the gateway has format = text and the body is not text that its charset can hold",
            "Check the gateway's charset or coding, or set format = raw."),
    NOT_A_REPORT(
            DropReason.MALFORMED,
            "the gateway's handler cannot read the telegram",
            "Check the unit's format against the gateway's handler."),
    HANDLER_FAILED(
            DropReason.HANDLER_FAILED,
            "the gateway's handler threw an exception, or did not return in time",
            "Send the log to its vendor."),
    NO_ROUTE(
            DropReason.NO_ROUTE,
            "the telegram has no well-formed header and no route matches its sender",
            "Start it with <subscriber port>, or add a route."),
    UNKNOWN_PORT(
            DropReason.UNKNOWN_PORT, "no gateway has that port identifier", "Correct the port, or add the gateway."),
    OTHER_APPLICATION(
            DropReason.FORBIDDEN,
            "the destination gateway belongs to another application",
            "Name that application in may-reach."),
    NOT_AN_ADDRESS(
            DropReason.BAD_ADDRESS,
            "the subscriber is not an address on the destination gateway's service",
            "The port picks the service: correct one or the other."),
    UNDELIVERABLE(
            DropReason.BAD_ADDRESS,
            "the destination gateway cannot send to that address",
            "Name a single host, of the IP version on which the gateway listens (\"::\" serves both)."),
    NO_TSI(
            DropReason.BAD_ADDRESS,
            "a link of the destination gateway can address only an SSI",
            "Use the SSI, or only pei links in the ETSI dialect."),
    UNKNOWN_DESTINATION(
            DropReason.FORBIDDEN,
            "the destination is not among its gateway's subscribers",
            "Add it to that gateway's subscribers."),
    OWN_DESTINATION(
            DropReason.LOOP,
            "the destination is a listener of this switch",
            "Deliver to another address, or let the gateway listen on another address or port."),
    TOO_LONG(
            DropReason.TOO_LONG,
            "the telegram, header included, is longer than the gateway's max-size",
            "Send less, or raise max-size."),
    TOO_LONG_FOR_SDS(
            DropReason.TOO_LONG,
            "the telegram, header included, is more than this SDS gateway can carry",
            "Send less, or set source-header = off."),
    TOO_LONG_FOR_UNIT(
            DropReason.TOO_LONG,
            "the telegram, header included, is longer than the gateway's max-mt-size",
            "Send less, or raise max-mt-size if the units can take it."),
    TOO_LONG_FOR_TRACKING(
            DropReason.TOO_LONG,
            "a tracking telegram over the air may have 40 bytes, and the gateway has long-tracking = refuse",
            "Shorten the unit's format, or set long-tracking = flag."),
    TOO_MANY_COPIES(
            DropReason.TOO_LONG,
            "the telegram's reports would make over 250,000 tracking records for its destinations",
            "Send fewer reports in one telegram, or route them to fewer destinations."),
    TOO_MANY_FIELDS(
            DropReason.TOO_LONG,
            "the telegram has over 500,000 fields, which is more than a built-in handler reads",
            "Send fewer reports in one telegram."),
    RECEIVES_ONLY(
            DropReason.BAD_ADDRESS,
            "no link of the destination gateway can send",
            "Give its directip or smtp link a connect, or its smpp link another bind."),
    WRONG_LENGTH(
            DropReason.MALFORMED,
            "a status and SDS types 1, 2 and 3 have exactly 2, 2, 4 and 8 bytes",
            "Send that many; for a status, format = text takes a number."),
    NOT_A_STATUS(
            DropReason.MALFORMED,
            "the body is not a status, or is one of those that stand for reports",
            "Send a number outside 0x7C00 to 0x7FFF, or a text from the gateway's statuses."),
    NOT_A_CALL_OUT(
            DropReason.MALFORMED,
            "the body names no call-out template, or does not fit the one that it names",
            "Send the template's name, name=number for each of its fields, and then the text."),
    BLOCKED_SENDER(
            DropReason.BLOCKED,
            "an operator has blocked the sender",
            "dataswitch block shows who and why, and dataswitch unblock lifts the block."),
    BLOCKED_DESTINATION(
            DropReason.BLOCKED,
            "an operator has blocked the destination",
            "dataswitch block shows who and why, and dataswitch unblock lifts the block.");

    private final DropReason reason;
    private final String cause;
    private final String cure;

    Refusal(DropReason reason, String cause, String cure) {
        this.reason = reason;
        this.cause = cause;
        this.cure = cure;
    }

    public DropReason reason() {
        return reason;
    }

    public String cause() {
        return cause;
    }

    public String cure() {
        return cure;
    }
}
