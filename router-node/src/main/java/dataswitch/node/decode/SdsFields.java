package dataswitch.node.decode;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Gsm7;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.Words;
import dataswitch.protocol.tetra.DeliveryStatus;
import dataswitch.protocol.tetra.IdentityTail;
import dataswitch.protocol.tetra.Part;
import dataswitch.protocol.tetra.PeiLine;
import dataswitch.protocol.tetra.PeiParser;
import dataswitch.protocol.tetra.Pi;
import dataswitch.protocol.tetra.SdsCodec;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.protocol.tetra.SdsType;
import dataswitch.protocol.tetra.TextCoding;
import dataswitch.protocol.tetra.TextPayload;
import dataswitch.protocol.tetra.Validity;
import java.time.Duration;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The fields of one short data message. */
public final class SdsFields {
    private final ObjectNode json;
    private final @Nullable TetraAddress sender;

    SdsFields(ObjectNode json, @Nullable TetraAddress sender) {
        this.json = json;
        this.sender = sender;
    }

    /** {@code input} is hex from the PI on. Without {@code bits}, every digit counts. */
    public static ObjectNode decode(String input, OptionalInt bits) throws Undecodable {
        String digits = digits(input);
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        new SdsFields(json, null).add(SdsType.TYPE_4, data(digits, bits.orElse(4 * digits.length())));
        return json;
    }

    /** Returns the digits of hex as traces print it: in either case, with spaces, colons or {@code 0x}. */
    static String digits(String input) throws Undecodable {
        String digits = input.replaceAll("(?i)\\b0x|[\\s:,]", "");
        if (!digits.matches("\\p{XDigit}+")) throw new Undecodable("the input is not hex digits");
        return digits;
    }

    static Bytes data(String digits, int bits) throws Undecodable {
        Bytes data = PeiParser.data(new PeiLine.Hex(digits), bits);
        if (data == null) {
            throw new Undecodable(digits.length() + " hex digits do not hold a message of " + bits + " bits");
        }
        if (bits < 8) throw new Undecodable("a message has at least 8 bits");
        return data;
    }

    void add(SdsType type, Bytes data) throws Undecodable {
        SdsMessage message = SdsCodec.decode(type, data);
        if (message instanceof SdsMessage.Malformed malformed) throw new Undecodable(malformed.cause());
        if (type == SdsType.TYPE_4) {
            json.put("protocol_id", data.at(0));
        } else if (type == SdsType.STATUS) {
            json.put("status", data.number(0, 2));
        } else {
            json.put("payload_hex", data.toHex());
        }

        if (message instanceof SdsMessage.ShortReport report) {
            json.put("message_type", "short_report").put("short_report_type", report.kind());
            addStatus(report.status(), report.reference());
        } else if (message instanceof SdsMessage.Report report) {
            json.put("message_type", "report").put("ack_required", report.ackRequired());
            addStatus(report.status(), report.reference());
        } else if (message instanceof SdsMessage.Ack ack) {
            json.put("message_type", "ack");
            addStatus(ack.status(), ack.reference());
        } else if (message instanceof SdsMessage.Data payload) {
            if (payload instanceof SdsMessage.Transfer transfer) addTransfer(transfer);
            addPayload(payload);
        }
    }

    private void addStatus(int status, int reference) {
        json.put("delivery_status", status)
                .put("delivery_meaning", Words.of(DeliveryStatus.meaning(status)))
                .put("message_ref", reference);
    }

    private void addTransfer(SdsMessage.Transfer transfer) {
        json.put("message_type", "transfer")
                .put("report_request", transfer.reports().code())
                .put("service_selection", transfer.serviceSelection() ? 1 : 0)
                .put("message_ref", transfer.reference());
        SdsMessage.Forward forward = transfer.forward();
        if (forward == null) return;
        json.put("validity_code", forward.validityCode())
                .put(
                        "validity_s",
                        Validity.period(forward.validityCode())
                                .map(Duration::toSeconds)
                                .orElse(null));
        TetraAddress address = forward.address();
        if (address != null) json.put("forward_ssi", address.ssi());
        if (address != null && address.hasNetwork()) {
            json.put("forward_mcc", address.mcc()).put("forward_mnc", address.mnc());
        }
    }

    /** Only the payload of a text PI is decoded as text, and even that payload may hold no valid text. */
    void addPayload(SdsMessage.Data message) throws Undecodable {
        json.put("payload_hex", message.payload().toHex());
        if (message.pi() == Pi.LIP) new LocationFields(json).addLip(message.payload());
        if (message.pi() == Pi.SIMPLE_LOCATION || message.pi() == Pi.LOCATION) {
            new LocationFields(json).addNmea(message.payload());
        }
        if (message.pi() == Pi.CONCATENATED || message.pi() == Pi.SIMPLE_CONCATENATED) {
            Part.Slice slice = Part.ofConcatenatedSds(message.payload());
            if (slice != null) addPart(slice.part());
        }
        TextPayload payload =
                Pi.isText(message.pi()) ? TextPayload.decode(message, message.pi() == Pi.TEXT_WITH_HEADER) : null;
        if (payload == null) return;
        json.put("text_coding", payload.coding());
        TextPayload.Timestamp time = payload.timestamp();
        if (time != null) {
            json.put("timestamp_type", time.zone())
                    .put("month", time.month())
                    .put("day", time.day())
                    .put("hour", time.hour())
                    .put("minute", time.minute());
        }
        if (payload.part() != null) addPart(payload.part());
        String text = TextCoding.decode(payload.coding(), payload.text(), Gsm7.Packing.LOW_BIT_FIRST);
        json.put("text", text);
        if (text != null && sender != null) {
            IdentityTail.split(text, sender)
                    .ifPresent(tail -> json.put("text", tail.text()).put("appended_identity", tail.identity()));
        }
    }

    private void addPart(Part part) {
        json.put("concat_ref", part.reference())
                .put("concat_total", part.total())
                .put("concat_seq", part.number());
    }
}
