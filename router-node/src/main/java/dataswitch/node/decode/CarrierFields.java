package dataswitch.node.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.sbd.DirectIp;
import dataswitch.protocol.sbd.DirectIpCodec;
import dataswitch.protocol.sms.Alphabet;
import dataswitch.protocol.sms.Segment;
import dataswitch.protocol.sms.SmsCodec;
import dataswitch.protocol.sms.SmsPdu;
import dataswitch.protocol.sms.SmsText;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The fields of a modem's PDU, and of a DirectIP message. */
public final class CarrierFields {
    private CarrierFields() {}

    /** {@code input} is hex from the SMSC field on. */
    public static ObjectNode sms(String input) throws Undecodable {
        Bytes bytes = bytes(input);
        SmsPdu pdu = decoded(bytes, SmsCodec::decode);
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        if (pdu instanceof SmsPdu.Deliver it) {
            json.put("type", "deliver")
                    .put("source", it.source().toString())
                    .put("dcs", it.dcs())
                    .put("time", text(it.time()));
            addContent(json, it.content());
        } else if (pdu instanceof SmsPdu.Submit it) {
            json.put("type", "submit")
                    .put("message_reference", it.reference())
                    .put("destination", it.destination().toString())
                    .put("dcs", it.dcs())
                    .put("tpdu_length", bytes.size() - 1 - bytes.at(0));
            addContent(json, it.content());
        } else if (pdu instanceof SmsPdu.StatusReport it) {
            json.put("type", "status_report")
                    .put("message_reference", it.reference())
                    .put("destination", it.destination().toString())
                    .put("time", text(it.time()))
                    .put("status", it.status());
        }
        return json;
    }

    private static void addContent(ObjectNode json, Segment content) {
        content.header()
                .ports()
                .ifPresent(ports -> json.put("port", ports.destination()).put("source_port", ports.source()));
        content.header()
                .part()
                .ifPresent(part -> json.put("concat_ref", part.reference())
                        .put("concat_total", part.total())
                        .put("concat_seq", part.number()));
        SmsText text = SmsText.of(List.of(content));
        if (content.alphabet() == Alphabet.BINARY) json.put("payload_hex", hex(content.units()));
        else json.put("text", text.telegram().text(UTF_8));
        text.repairs().stream().sorted().forEach(it -> json.withArray("repairs").add(it.toString()));
    }

    public static ObjectNode directIp(String input) throws Undecodable {
        DirectIp message = decoded(bytes(input), DirectIpCodec::decode);
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        if (message instanceof DirectIp.Mo it) {
            json.put("type", "mo")
                    .put("cdr_reference", it.cdrReference())
                    .put("imei", it.imei().digits())
                    .put("session_status", it.status())
                    .put("momsn", it.momsn())
                    .put("mtmsn", it.mtmsn())
                    .put("time", it.time().toString());
            it.estimate()
                    .ifPresent(estimate -> json.put(
                                    "latitude", rounded(estimate.position().latitude()))
                            .put("longitude", rounded(estimate.position().longitude()))
                            .put("cep_radius_km", estimate.radiusKm()));
            json.put("payload_hex", hex(it.payload()));
        } else if (message instanceof DirectIp.MoConfirmation it) {
            json.put("type", "mo_confirmation").put("status", it.accepted() ? 1 : 0);
        } else if (message instanceof DirectIp.Mt it) {
            json.put("type", "mt")
                    .put("client_message_id", it.clientId())
                    .put("imei", it.imei().digits())
                    .put("disposition_flags", it.flags())
                    .put("payload_hex", hex(it.payload()));
        } else if (message instanceof DirectIp.MtConfirmation it) {
            json.put("type", "mt_confirmation")
                    .put("client_message_id", it.clientId())
                    .put("imei", it.imei())
                    .put("auto_id", it.autoId())
                    .put("status", it.status());
        }
        return json;
    }

    private static Bytes bytes(String input) throws Undecodable {
        String digits = SdsFields.digits(input);
        if (digits.length() % 2 != 0) throw new Undecodable("the number of hex digits is odd");
        return Bytes.hex(digits);
    }

    private static <T> T decoded(Bytes bytes, Function<Bytes, T> codec) throws Undecodable {
        try {
            return codec.apply(bytes);
        } catch (IllegalArgumentException e) {
            throw new Undecodable(String.valueOf(e.getMessage()));
        }
    }

    private static String hex(Bytes bytes) {
        return bytes.toHex().toLowerCase(Locale.ROOT);
    }

    private static @Nullable String text(Optional<Instant> time) {
        return time.map(Instant::toString).orElse(null);
    }

    private static double rounded(double degrees) {
        return (double) Math.round(degrees * 1e6) / 1e6;
    }
}
