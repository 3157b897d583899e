package dataswitch.streams.sms.smpp;

import dataswitch.protocol.Bytes;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;

/**
 * The optional parameters at the end of a PDU.
 *
 * @param cutTag the tag of a last parameter that is shorter than it says, or -1
 * @param isDamaged whether bytes were left that are no whole parameter
 */
record Tlvs(Map<Integer, Bytes> values, int cutTag, boolean isDamaged) {
    static final int RECEIPTED_ID = 0x001E;
    static final int SOURCE_PORT = 0x020A;
    static final int DESTINATION_PORT = 0x020B;
    static final int SAR_REFERENCE = 0x020C;
    static final int SAR_TOTAL = 0x020E;
    static final int SAR_NUMBER = 0x020F;
    static final int INTERFACE_VERSION = 0x0210;
    static final int PAYLOAD = 0x0424;
    static final int STATE = 0x0427;

    /** Reads all that are whole. Each is a tag and a length of two bytes, and then its value. */
    static Tlvs read(Bytes all) {
        Map<Integer, Bytes> values = new HashMap<>();
        Bytes rest = all;
        while (rest.size() >= 4 && rest.size() >= 4 + rest.number(2, 2)) {
            int end = 4 + rest.number(2, 2);
            values.put(rest.number(0, 2), rest.slice(4, end));
            rest = rest.drop(end);
        }
        return new Tlvs(values, rest.size() >= 2 ? rest.number(0, 2) : -1, !rest.isEmpty());
    }

    static Bytes encode(int tag, Bytes value) {
        return Bytes.bigEndian(tag, 2).concat(Bytes.bigEndian(value.size(), 2)).concat(value);
    }

    /** Returns no bytes if the parameter is absent. */
    Bytes bytes(int tag) {
        return values.getOrDefault(tag, Bytes.EMPTY);
    }

    /** Reads a number up to {@code max} of any width up to four bytes, since centres do not keep to the widths. */
    OptionalInt number(int tag, int max) {
        Bytes value = bytes(tag);
        int number = value.isEmpty() || value.size() > 4 ? -1 : value.number(0, value.size());
        return number >= 0 && number <= max ? OptionalInt.of(number) : OptionalInt.empty();
    }
}
