package dataswitch.protocol;

import java.util.Map;

/** The GSM 7-bit default alphabet with its extension table (3GPP TS 23.038). */
public final class Gsm7 {
    /** How septets lie in bytes. */
    public enum Packing {
        /** As in GSM. */
        LOW_BIT_FIRST,
        /** Plain groups of seven bits. */
        HIGH_BIT_FIRST
    }

    private static final int ESCAPE = 0x1B;
    private static final String ALPHABET = "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞ ÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?"
            + "¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà";
    private static final Map<Integer, Character> EXTENSION = Map.of(
            0x0A, '\f', 0x14, '^', 0x28, '{', 0x29, '}', 0x2F, '\\', 0x3C, '[', 0x3D, '~', 0x3E, ']', 0x40, '|', 0x65,
            '€');

    private Gsm7() {}

    /** Seven zero bits that end the last byte are taken as padding, not as "@". */
    public static String decode(Bytes packed, Packing packing) {
        int count = packed.size() * 8 / 7;
        if (count > 0 && packed.size() % 7 == 0 && septet(packed, count - 1, packing) == 0) count--;
        StringBuilder text = new StringBuilder();
        boolean escaped = false;
        for (int i = 0; i < count; i++) {
            int code = septet(packed, i, packing);
            if (escaped) {
                text.append(EXTENSION.getOrDefault(code, ALPHABET.charAt(code)));
            } else if (code != ESCAPE) {
                text.append(ALPHABET.charAt(code));
            }
            escaped = !escaped && code == ESCAPE;
        }
        return text.toString();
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
