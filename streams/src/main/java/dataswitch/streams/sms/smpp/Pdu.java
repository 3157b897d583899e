package dataswitch.streams.sms.smpp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dataswitch.protocol.Bytes;
import java.nio.ByteBuffer;
import java.util.Locale;

/** One PDU, with its header decoded and its body still in bytes. */
record Pdu(int command, int status, int sequence, Bytes body) {
    static final int HEADER_BYTES = 16;
    static final int RESPONSE = 0x8000_0000;

    static final int GENERIC_NACK = RESPONSE;
    static final int BIND_RECEIVER = 0x01;
    static final int BIND_TRANSMITTER = 0x02;
    static final int SUBMIT_SM = 0x04;
    static final int DELIVER_SM = 0x05;
    static final int UNBIND = 0x06;
    static final int BIND_TRANSCEIVER = 0x09;
    static final int ENQUIRE_LINK = 0x15;
    static final int ALERT_NOTIFICATION = 0x102;
    static final int DATA_SM = 0x103;

    static final int OK = 0;
    static final int BAD_COMMAND = 0x03;
    static final int WRONG_BIND_STATE = 0x04;
    static final int ALREADY_BOUND = 0x05;
    static final int SYSTEM_ERROR = 0x08;
    static final int BAD_SOURCE = 0x0A;
    static final int BAD_DESTINATION = 0x0B;
    static final int BIND_FAILED = 0x0D;
    static final int BAD_PASSWORD = 0x0E;
    static final int BAD_SYSTEM_ID = 0x0F;
    static final int QUEUE_FULL = 0x14;
    static final int SUBMIT_FAILED = 0x45;
    static final int BAD_SYSTEM_TYPE = 0x53;
    static final int THROTTLED = 0x58;
    static final int TEMPORARY_ERROR = 0x64;
    static final int PERMANENT_ERROR = 0x65;
    static final int SERVICE_UNAVAILABLE = 0x102;

    static Pdu of(Bytes whole) {
        return new Pdu(whole.number(4, 4), whole.number(8, 4), whole.number(12, 4), whole.drop(HEADER_BYTES));
    }

    /** Returns the response. It echoes the sequence number, even a number outside the standard's range. */
    Pdu answer(int withStatus) {
        return new Pdu(command | RESPONSE, withStatus, sequence, isDelivery() ? Bytes.of(0) : Bytes.EMPTY);
    }

    Bytes bytes() {
        return Bytes.wrap(ByteBuffer.allocate(HEADER_BYTES)
                        .putInt(HEADER_BYTES + body.size())
                        .putInt(command)
                        .putInt(status)
                        .putInt(sequence)
                        .array())
                .concat(body);
    }

    boolean isDelivery() {
        return command == DELIVER_SM || command == DATA_SM;
    }

    /** For a response. A {@code generic_nack} refuses, whatever its status. */
    boolean accepts() {
        return status == OK && command != GENERIC_NACK;
    }

    /** Returns the first string of the body, such as a message id. A response may have no body at all. */
    String firstText() {
        String text = body.slice(0, Math.min(body.size(), 65)).text(ISO_8859_1);
        return text.contains("\0") ? text.substring(0, text.indexOf('\0')) : text;
    }

    String statusText() {
        return String.format(Locale.ROOT, "%02X", status);
    }

    /** Returns the status, with its meaning if that points to a setting. */
    String explainedStatus() {
        return statusText()
                + switch (status) {
                    case BAD_COMMAND -> " (unknown command)";
                    case ALREADY_BOUND -> " (already bound)";
                    case BAD_SOURCE -> " (wrong sender)";
                    case BAD_DESTINATION -> " (wrong destination)";
                    case BIND_FAILED -> " (bind failed)";
                    case BAD_PASSWORD -> " (wrong password)";
                    case BAD_SYSTEM_ID -> " (wrong system-id)";
                    case 0x15 -> " (wrong service-type)";
                    case 0x43 -> " (wrong messaging-mode)";
                    case 0x48 -> " (wrong source-ton)";
                    case 0x49 -> " (wrong source-npi)";
                    case 0x50 -> " (wrong destination-ton)";
                    case 0x51 -> " (wrong destination-npi)";
                    case BAD_SYSTEM_TYPE -> " (wrong system-type)";
                    case THROTTLED -> " (throttled)";
                    case 0x62 -> " (wrong validity)";
                    case 0xC3 -> " (a TLV is missing)";
                    default -> "";
                };
    }
}
