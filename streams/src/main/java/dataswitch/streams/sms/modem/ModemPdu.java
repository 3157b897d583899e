package dataswitch.streams.sms.modem;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Repair;
import dataswitch.protocol.sms.SmsCodec;
import dataswitch.protocol.sms.SmsPdu;
import java.time.Instant;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A PDU as a modem prints it. If it cannot be read, {@code decoded} is null and {@code fault} says why. */
record ModemPdu(String hex, @Nullable SmsPdu decoded, String fault) {
    private static final Pattern HEX = Pattern.compile("\\p{XDigit}{4,}");
    private static final Set<Integer> NUMBER_TYPES = Set.of(0x81, 0x91, 0xA1);

    static boolean startsLikeHex(String line) {
        return HEX.matcher(line).lookingAt();
    }

    /** {@code header} is the line before the PDU. It ends with the length, which leaves the SMSC field out. */
    static ModemPdu read(String header, String hex) {
        if (!HEX.matcher(hex).matches()) return new ModemPdu(hex, null, "it is not hex");
        Bytes bytes = Bytes.hex(hex.substring(0, hex.length() / 2 * 2));
        // Some modems leave the SMSC field out of the PDU too. Others count it in the length.
        boolean lacksCentre =
                header.matches(".*[:, ]" + bytes.size()) && bytes.at(0) != 0 && !NUMBER_TYPES.contains(bytes.at(1));
        try {
            return new ModemPdu(hex, SmsCodec.decode(lacksCentre ? Bytes.of(0).concat(bytes) : bytes), "");
        } catch (IllegalArgumentException e) {
            return new ModemPdu(hex, null, String.valueOf(e.getMessage()));
        }
    }

    /** Whether bytes may have been lost on the cable. */
    boolean isDamaged() {
        return decoded == null
                || (decoded instanceof SmsPdu.Deliver message
                        && message.content().repairs().contains(Repair.SKIPPED_PART));
    }

    Instant time() {
        return decoded instanceof SmsPdu.Deliver message ? message.time().orElse(Instant.MAX) : Instant.MAX;
    }

    String sender() {
        return decoded instanceof SmsPdu.Deliver message ? message.source().toString() : "";
    }
}
