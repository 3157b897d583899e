package dataswitch.protocol.tetra;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Parses the lines of the PEI. Fields are taken by position from the left, and extra fields are ignored. */
public final class PeiParser {
    private static final int MAX_BITS = 2048;
    private static final Pattern RESULT = Pattern.compile("(\\+[A-Z][A-Z _]*):?(.*)", Pattern.DOTALL);
    /** Matched anywhere in a line, because noise may come before it. No other kind of line holds these words. */
    private static final Pattern INCOMING = Pattern.compile("\\+(CTSDSR|CMT):");

    private static final Pattern HEX = Pattern.compile("\\p{XDigit}+");
    private static final Pattern SIZE_RANGE = Pattern.compile("\\(\\d+-(\\d{1,9})\\)\\s*$");

    private final List<String> fields;

    private PeiParser(String arguments) {
        fields = Stream.of(arguments.split(",", -1))
                .map(field -> field.replace("\"", "").strip())
                .toList();
    }

    /** {@code line} must not include the line ending. */
    public static PeiLine parse(String line) {
        if (line.equals("OK")) return PeiLine.Mark.OK;
        if (line.equals("ERROR")) return new PeiLine.Failure(PeiLine.Failure.PLAIN);
        if (HEX.matcher(line).matches()) return new PeiLine.Hex(line);
        Matcher incoming = INCOMING.matcher(line);
        Matcher result = RESULT.matcher(incoming.find() ? line.substring(incoming.start()) : line);
        if (result.matches()) return result(result.group(1).replace('_', ' ').strip(), result.group(2));
        if (line.matches("[0-7],\\d+(,.*)?")) return PeiLine.Mark.OTHER_RESULT; // A further line of +CNUMF.
        return line.matches("(?is)AT([+&ES].*)?|\\p{XDigit}*\\x1A") ? PeiLine.Mark.ECHO : PeiLine.Mark.NOISE;
    }

    private static PeiLine result(String name, String arguments) {
        PeiParser line = new PeiParser(arguments);
        OptionalInt first = line.number(0);
        if (name.equals("+CTSDSR")) return line.etsiIncoming();
        if (name.equals("+CMT")) return line.dimetraIncoming();
        if (name.equals("+CME ERROR")) return new PeiLine.Failure(first.orElse(PeiLine.Failure.IN_WORDS));
        Matcher range = SIZE_RANGE.matcher(arguments);
        if (name.equals("+CMGS") && range.find()) return new PeiLine.SizeRange(Integer.parseInt(range.group(1)));
        if (first.isEmpty()) return PeiLine.Mark.OTHER_RESULT;
        int value = first.getAsInt();
        return switch (name) {
            case "+CMGS" -> new PeiLine.SendResult(value, line.number(1), line.number(2));
            case "+CNUMF" -> line.identity(value);
            case "+CREG" -> new PeiLine.Registration(value, line.number(1));
            case "+CTOM" -> new PeiLine.Mode(value);
            case "+CTDCT" -> new PeiLine.PathTold(value, line.path(value));
            case "+CSDS" -> new PeiLine.Services(value == 1, line.number(1).orElse(0) == 1);
            default -> PeiLine.Mark.OTHER_RESULT;
        };
    }

    private PeiLine etsiIncoming() {
        SdsType type = SdsType.ofAiService(number(0).orElse(-1));
        if (type == null) return new PeiLine.BadIncoming("the AI service is not one of short data");
        TetraAddress from = address(field(1), number(2).orElse(0));
        if (from == null && !field(1).isEmpty()) return new PeiLine.BadIncoming("the sender is not an SSI or a TSI");
        return incoming(type, from, address(field(3), number(4).orElse(0)), number(5), number(6));
    }

    /** The vendor's slides show the syntax with a comma before the sender, but the logs in them have no such comma. */
    private PeiLine dimetraIncoming() {
        int start = field(0).isEmpty() ? 1 : 0;
        TetraAddress from = address(field(start), 0);
        if (from == null) return new PeiLine.BadIncoming("the sender is not an SSI");
        return incoming(SdsType.TYPE_4, from, null, number(start + 2), OptionalInt.empty());
    }

    private static PeiLine incoming(
            SdsType type,
            @Nullable TetraAddress from,
            @Nullable TetraAddress to,
            OptionalInt bits,
            OptionalInt encryption) {
        int length = bits.orElse(0);
        return length < 1 || length > MAX_BITS
                ? new PeiLine.BadIncoming("the length is missing or out of range")
                : new PeiLine.Incoming(type, from, to, length, encryption);
    }

    private PeiLine identity(int numberType) {
        TetraAddress address = address(field(1), numberType >= 6 ? 5 : field(1).length() > 8 ? 1 : 0);
        return address == null ? PeiLine.Mark.OTHER_RESULT : new PeiLine.Identity(numberType, address);
    }

    private @Nullable DirectModePath path(int communicationType) {
        if (communicationType == 1 || communicationType == 6) return DirectModePath.DIRECT;
        int repeater = number(1).orElse(Integer.MAX_VALUE);
        boolean repeated = communicationType == 2 || communicationType == 4;
        return repeated && repeater <= DirectModePath.MAX_REPEATER ? new DirectModePath(repeater) : null;
    }

    /**
     * Radios do not agree on the type that they give for each form of identity, so a full length decides before the
     * type. Some radios write 16 digits, which the standard does not have.
     */
    private static @Nullable TetraAddress address(String digits, int identityType) {
        if (identityType != 0 && identityType != 1 && identityType != 5) return null;
        if (digits.length() == 16) return TetraAddress.parse(digits, 3, 5);
        if (identityType == 0 || digits.length() < 8 || digits.length() >= 15) return TetraAddress.parse(digits);
        return identityType == 1 ? TetraAddress.parse(digits, 3, 4) : TetraAddress.parse(digits, 4, 5);
    }

    /** Returns the {@code +CTSDS} identity type for this form of address. */
    public static int identityType(TetraAddress address) {
        return address.isExtended() ? 5 : address.hasNetwork() ? 1 : 0;
    }

    /**
     * Returns the first {@code bits} bits of a data line, filled with zeros to whole bytes. Radios pad to whole digits
     * or to whole bytes. Returns null if the line has any other length.
     */
    public static @Nullable Bytes data(PeiLine.Hex line, int bits) {
        int size = (bits + 7) / 8;
        String digits = line.digits();
        if (bits < 1 || digits.length() < (bits + 3) / 4 || digits.length() > 2 * size) return null;
        byte[] data = HexFormat.of().parseHex(digits.length() < 2 * size ? digits + "0" : digits);
        data[size - 1] &= (byte) (0xFF << (8 * size - bits));
        return Bytes.wrap(data);
    }

    private String field(int index) {
        return index < fields.size() ? fields.get(index) : "";
    }

    private OptionalInt number(int index) {
        return field(index).matches("\\d{1,9}") ? OptionalInt.of(Integer.parseInt(field(index))) : OptionalInt.empty();
    }
}
