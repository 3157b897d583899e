package dataswitch.protocol;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The GSM 7-bit default alphabet with its extension table (3GPP TS 23.038). */
public final class Gsm7 {
    /** How 7-bit characters (septets) are packed into bytes. */
    public enum Packing {
        /** The packing that GSM uses. */
        LOW_BIT_FIRST,
        /** Consecutive groups of seven bits, with the most significant bit first. */
        HIGH_BIT_FIRST
    }

    private static final int ESCAPE = 0x1B;
    private static final String ALPHABET = "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞ ÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?"
            + "¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà";
    private static final Map<Integer, Character> EXTENSION = Map.of(
            0x0A, '\f', 0x14, '^', 0x28, '{', 0x29, '}', 0x2F, '\\', 0x3C, '[', 0x3D, '~', 0x3E, ']', 0x40, '|', 0x65,
            '€');

    private Gsm7() {}

    /** Decodes packed text. Seven zero bits at the end of the last byte are read as padding, not as "@". */
    public static String decode(Bytes packed, Packing packing) {
        int count = packed.size() * 8 / 7;
        if (count > 0 && packed.size() % 7 == 0 && septet(packed, count - 1, packing) == 0) count--;
        return requireNonNull(fromSeptets(septets(packed, 0, count, packing)));
    }

    /** Returns the septets from index {@code from} up to but not including {@code to}, with one septet in each byte. */
    public static Bytes unpack(Bytes packed, int from, int to) {
        return septets(packed, from, to, Packing.LOW_BIT_FIRST);
    }

    private static Bytes septets(Bytes packed, int from, int to, Packing packing) {
        return Bytes.of(
                IntStream.range(from, to).map(i -> septet(packed, i, packing)).toArray());
    }

    public static Bytes pack(Bytes septets) {
        byte[] packed = new byte[(7 * septets.size() + 7) / 8];
        for (int bit = 0; bit < 7 * septets.size(); bit++) {
            packed[bit / 8] |= (byte) (((septets.at(bit / 7) >> (bit % 7)) & 1) << (bit % 8));
        }
        return Bytes.wrap(packed);
    }

    /** Encodes text with one septet in each byte. Returns null if the alphabet lacks one of the characters. */
    public static @Nullable Bytes toSeptets(String text) {
        IntStream.Builder septets = IntStream.builder();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            int code = c == ' ' ? c : ALPHABET.indexOf(c);
            if (code < 0) {
                code = EXTENSION.entrySet().stream()
                        .filter(entry -> entry.getValue() == c)
                        .mapToInt(Map.Entry::getKey)
                        .findAny()
                        .orElse(-1);
                if (code < 0) return null;
                septets.add(ESCAPE);
            }
            septets.add(code);
        }
        return Bytes.of(septets.build().toArray());
    }

    /** Decodes text that has one septet in each byte. Returns null if a byte is above 127. */
    public static @Nullable String fromSeptets(Bytes septets) {
        StringBuilder text = new StringBuilder();
        boolean escaped = false;
        for (int i = 0; i < septets.size(); i++) {
            int code = septets.at(i);
            if (code > 0x7F) return null;
            if (escaped) {
                text.append(EXTENSION.getOrDefault(code, ALPHABET.charAt(code)));
            } else if (code != ESCAPE) {
                text.append(ALPHABET.charAt(code));
            }
            escaped = !escaped && code == ESCAPE;
        }
        return text.toString();
    }

    /** Returns a septet's character in the default alphabet. An escape that leads nowhere is shown as a space. */
    public static char character(int septet) {
        return ALPHABET.charAt(septet);
    }

    /** Returns the character of a septet that follows an escape, if the extension table has one. */
    public static Optional<Character> extension(int septet) {
        return Optional.ofNullable(EXTENSION.get(septet));
    }

    private static int septet(Bytes packed, int index, Packing packing) {
        int first = packed.at(index * 7 / 8);
        int second = index * 7 / 8 + 1 < packed.size() ? packed.at(index * 7 / 8 + 1) : 0;
        int shift = index * 7 % 8;
        return (packing == Packing.LOW_BIT_FIRST
                        ? (second << 8 | first) >> shift
                        : (first << 8 | second) >> (9 - shift))
                & 0x7F;
    }
}
