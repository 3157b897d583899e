package dataswitch.node.decode;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.PeiLine;
import dataswitch.protocol.tetra.PeiParser;
import dataswitch.protocol.tetra.SdsCodec;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.protocol.tetra.SdsType;
import dataswitch.streams.connection.AtLines;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The fields of the first command or result in a piece of a serial trace. */
public final class PeiFields {
    private static final Pattern SEND = Pattern.compile("(?i)AT\\+CMGS=(\\d+),(?:\\d+,\\d+,)?(\\d{1,4})");
    private static final Pattern NAME = Pattern.compile("(?i)(?:AT)?\\+[A-Z]+(?:[ _]ERROR)?|OK|ERROR|AT[A-Z]?");

    private final ObjectNode json = JsonNodeFactory.instance.objectNode();
    private final AtLines lines = new AtLines();

    private PeiFields() {}

    /** Control characters may be real, or escaped as traces and shells write them. */
    public static ObjectNode decode(String input) throws Undecodable {
        PeiFields fields = new PeiFields();
        fields.lines.add(Bytes.utf8(
                input.replaceAll("(?i)\\\\[rn]|<CR>|<LF>|\\^[MZ]|<ctrl-Z>|\\\\x1A|\\\\u001A|\\x1A", "\n") + "\n"));
        fields.addFirst();
        return fields.json;
    }

    private void addFirst() throws Undecodable {
        String text = lines.poll();
        if (text == null) throw new Undecodable("the input is empty");
        PeiLine line = PeiParser.parse(text);
        Matcher name = NAME.matcher(text);
        if (line instanceof PeiLine.BadIncoming bad) throw new Undecodable(bad.cause());
        if (line instanceof PeiLine.Hex) throw new Undecodable("this is data without its header line; try decode sds");
        if (line == PeiLine.Mark.NOISE || !name.find()) {
            throw new Undecodable("this is neither an AT command nor a result");
        }
        json.put("line", name.group().toUpperCase(Locale.ROOT).replace('_', ' '));
        Matcher send = SEND.matcher(text);
        if (send.matches()) {
            addSend(send.group(1), Integer.parseInt(send.group(2)));
        } else if (line instanceof PeiLine.Incoming incoming) {
            addIncoming(incoming, name.group().equals("+CTSDSR"));
        } else {
            addResult(line);
        }
    }

    /**
     * An earlier command sets the SDS type of a send, so this assumes type 4. Two bytes that are not valid as type 4
     * are read as a status.
     */
    private void addSend(String to, int bits) throws Undecodable {
        TetraAddress destination = TetraAddress.parse(to);
        if (destination == null) throw new Undecodable("the destination is not an SSI or a TSI");
        addAddress("destination", "destination_", destination);
        json.put("length_bits", bits);
        String digits = lines.poll();
        if (digits == null) return;
        Bytes data = SdsFields.data(SdsFields.digits(digits), bits);
        if (data.size() == 1) {
            json.put("protocol_id", data.at(0));
        } else if (data.size() == 2 && SdsCodec.decode(SdsType.TYPE_4, data) instanceof SdsMessage.Malformed) {
            new SdsFields(json, null).add(SdsType.STATUS, data);
        } else {
            new SdsFields(json, null).add(SdsType.TYPE_4, data);
        }
    }

    private void addIncoming(PeiLine.Incoming incoming, boolean namesService) throws Undecodable {
        if (namesService) json.put("ai_service", incoming.type().aiService());
        addAddress("source", "source_", incoming.from());
        addAddress("destination", "destination_", incoming.to());
        json.put("length_bits", incoming.bits());
        incoming.encryption().ifPresent(flag -> json.put("e2ee", flag));
        String digits = lines.poll();
        if (digits != null) {
            new SdsFields(json, incoming.from())
                    .add(incoming.type(), SdsFields.data(SdsFields.digits(digits), incoming.bits()));
        }
    }

    private void addResult(PeiLine line) {
        if (line instanceof PeiLine.Failure failure && failure.code() >= 0) {
            json.put("error", failure.code()).put("worth_retrying", failure.isPassing());
        } else if (line instanceof PeiLine.SendResult result) {
            json.put("sds_instance", result.instance());
            result.status().ifPresent(status -> json.put("sds_status", status));
            result.reference().ifPresent(reference -> json.put("message_ref", reference));
        } else if (line instanceof PeiLine.SizeRange range) {
            json.put("max_bits", range.maxBits());
        } else if (line instanceof PeiLine.Identity identity) {
            json.put("num_type", identity.numberType());
            addAddress("ssi", "", identity.address());
        } else if (line instanceof PeiLine.Registration registration) {
            json.put("reg_status", registration.state());
            registration.area().ifPresent(area -> json.put("location_area", area));
        } else if (line instanceof PeiLine.Mode mode) {
            json.put("mode", mode.mode());
        } else if (line instanceof PeiLine.PathTold told) {
            json.put("communication_type", told.communicationType()).put("path", Objects.toString(told.path(), null));
        } else if (line instanceof PeiLine.Services services) {
            json.put("receive_supported", services.receive()).put("send_supported", services.send());
        }
    }

    private void addAddress(String key, String prefix, @Nullable TetraAddress address) {
        if (address == null) return;
        if (address.hasNetwork()) json.put(prefix + "mcc", address.mcc()).put(prefix + "mnc", address.mnc());
        json.put(key, address.ssi());
    }
}
