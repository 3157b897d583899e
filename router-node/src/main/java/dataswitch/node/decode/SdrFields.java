package dataswitch.node.decode;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.tetra.Pi;
import dataswitch.protocol.tetra.SdrCodec;
import dataswitch.protocol.tetra.SdrFrame;
import dataswitch.protocol.tetra.SdsMessage;

/** The fields of one frame of the short data router. */
public final class SdrFields {
    private SdrFields() {}

    public static ObjectNode decode(String input, boolean simplePis) throws Undecodable {
        String digits = SdsFields.digits(input);
        if (digits.length() % 2 != 0 || digits.length() < 4) {
            throw new Undecodable("a frame is whole bytes, and starts with two of length");
        }
        Bytes bytes = Bytes.hex(digits);
        ObjectNode json = JsonNodeFactory.instance.objectNode().put("frame_length", bytes.number(0, 2));
        int size = SdrCodec.frameSize(bytes);
        if (size == 0) return json.put("incomplete", true);
        if (size < bytes.size()) json.put("bytes_after", bytes.size() - size);
        Bytes first = bytes.slice(0, size);
        SdrFrame frame = simplePis ? SdrCodec.decodeWithSimplePis(first) : SdrCodec.decode(first);
        if (frame instanceof SdrFrame.Malformed malformed) throw new Undecodable(malformed.cause());
        json.put("pdu_type", bytes.at(2));
        if (frame instanceof SdrFrame.Register register) {
            return json.put("pass_number", register.passNumber()).put("ssi", register.issi());
        }
        if (frame instanceof SdrFrame.Registered answer) {
            return json.put("pass_number", answer.passNumber())
                    .put("ssi", answer.issi())
                    .put("register_status", answer.status());
        }
        if (!(frame instanceof SdrFrame.Data data)) {
            return json.put("unknown_hex", bytes.slice(3, size).toHex());
        }
        SdrFrame.Options options = data.options();
        json.put("source", data.source())
                .put("destination", data.destination())
                .put("protocol_id", data.pi())
                .put("cm_flags", options.cmFlags())
                .put("message_ref", data.reference())
                .put("area", options.area());
        if (simplePis && !Pi.hasTransport(data.pi())) {
            json.put("layout", "inferred").put("length_bits", bytes.number(13, 2));
        } else {
            json.put("tl_length_bits", bytes.number(13, 2))
                    .put("tl_pdu_type", bytes.at(15))
                    .put("tl_flags", options.tlFlags())
                    .put("validity_code", options.validityCode())
                    .put("forward_ssi", options.forwardSsi());
        }
        new SdsFields(json, null).addPayload(new SdsMessage.Plain(data.pi(), data.payload()));
        return json;
    }
}
