package dataswitch.protocol.tetra;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Gsm7;
import dataswitch.protocol.Repair;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The payload of a text message.
 *
 * <pre>{@code
 * has timestamp:1 coding:7  [zone:2 reserved:2 month:4 day:5 hour:5 minute:6]  [user data header]  text
 * user data header: length:8, then elements of id:8 length:8 data
 * }</pre>
 */
public record TextPayload(
        int coding, @Nullable Timestamp timestamp, @Nullable Part part, Bytes text) {
    private static final int SHORT_REFERENCE = 0x00;
    private static final int LONG_REFERENCE = 0x08;

    /** Zone 0 is unspecified and 1 is UTC. There is no year. */
    public record Timestamp(int zone, int month, int day, int hour, int minute) {
        public static Timestamp of(Instant time) {
            OffsetDateTime utc = time.atOffset(ZoneOffset.UTC);
            return new Timestamp(1, utc.getMonthValue(), utc.getDayOfMonth(), utc.getHour(), utc.getMinute());
        }
    }

    /** Returns null if the payload ends inside its headers, or has an impossible part number. */
    public static @Nullable TextPayload decode(SdsMessage.Data message, boolean hasUserDataHeader) {
        TextPayload payload = decodeAnyPart(message, hasUserDataHeader);
        return payload == null || (payload.part != null && !payload.part.isValid()) ? null : payload;
    }

    /** As {@link #decode}, but keeps a part that is not {@link Part#isValid valid}. */
    public static @Nullable TextPayload decodeAnyPart(SdsMessage.Data message, boolean hasUserDataHeader) {
        Bytes payload = message.payload();
        if (payload.isEmpty()) return null;
        Bytes rest = payload.drop(1);
        Timestamp timestamp = null;
        // Without SDS-TL, the top bit is reserved and does not announce a timestamp.
        if (Pi.hasTransport(message.pi()) && payload.at(0) >= 0x80) {
            if (rest.size() < 3) return null;
            int bits = rest.number(0, 3);
            timestamp = new Timestamp(bits >> 22, bits >> 16 & 0xF, bits >> 11 & 0x1F, bits >> 6 & 0x1F, bits & 0x3F);
            rest = rest.drop(3);
        }
        Part part = null;
        if (hasUserDataHeader) {
            if (rest.isEmpty() || rest.at(0) >= rest.size()) return null;
            part = partIn(rest.slice(1, 1 + rest.at(0)));
            rest = rest.drop(1 + rest.at(0));
        }
        return new TextPayload(payload.at(0) & 0x7F, timestamp, part, rest);
    }

    private static @Nullable Part partIn(Bytes header) {
        for (int at = 0;
                at + 2 <= header.size() && at + 2 + header.at(at + 1) <= header.size();
                at += 2 + header.at(at + 1)) {
            int width = header.at(at) == LONG_REFERENCE ? 2 : 1;
            if ((header.at(at) == SHORT_REFERENCE || width == 2) && header.at(at + 1) == width + 2) {
                return new Part(header.number(at + 2, width), header.at(at + 2 + width), header.at(at + 3 + width));
            }
        }
        return null;
    }

    /** Writes a part with an 8-bit reference, because the byte order of a 16-bit reference is disputed. */
    public Bytes encode(boolean hasUserDataHeader) {
        Bytes head = Bytes.of(timestamp == null ? coding : coding | 0x80);
        if (timestamp != null) {
            head = head.concat(Bytes.bigEndian(
                    timestamp.zone << 22
                            | timestamp.month << 16
                            | timestamp.day << 11
                            | timestamp.hour << 6
                            | timestamp.minute,
                    3));
        }
        if (hasUserDataHeader) {
            head = head.concat(
                    part == null
                            ? Bytes.of(0)
                            : Bytes.of(5, SHORT_REFERENCE, 3, part.reference(), part.total(), part.number()));
        }
        return head.concat(text);
    }

    /** As {@link ReceivedText#of}, but returns null in place of a text that needs a repair. */
    public static @Nullable String join(List<TextPayload> parts, Gsm7.Packing packing) {
        ReceivedText joined = ReceivedText.of(parts, packing);
        return joined == null || joined.repairs().contains(Repair.REPLACED_CHARACTERS) ? null : joined.text();
    }
}
