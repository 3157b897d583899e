package dataswitch.loadtest.load;

import dataswitch.protocol.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Identifies a test telegram, in characters that every service carries unchanged.
 *
 * <pre>
 * # TTTTT F NNNNNNN    the trial's tag, the flow and the number, in base 32 and without the spaces
 * </pre>
 *
 * @param at where the stamp starts in the telegram
 */
record Stamp(int tag, int flow, int number, int at) {
    static final int BYTES = 14;
    static final int TAGS = 1 << 25;
    private static final String DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUV";

    static void write(byte[] into, int at, int tag, int flow, int number) {
        into[at] = '#';
        writeDigits(into, at + 1, 5, tag);
        writeDigits(into, at + 6, 1, flow);
        writeDigits(into, at + 7, 7, number);
    }

    static @Nullable Stamp find(Bytes telegram) {
        for (int at = 0; at + BYTES <= telegram.size(); at++) {
            if (telegram.at(at) != '#') continue;
            long tag = readDigits(telegram, at + 1, 5);
            long flow = readDigits(telegram, at + 6, 1);
            long number = readDigits(telegram, at + 7, 7);
            if ((tag | flow | number) >= 0 && number <= Integer.MAX_VALUE) {
                return new Stamp((int) tag, (int) flow, (int) number, at);
            }
        }
        return null;
    }

    private static void writeDigits(byte[] into, int at, int width, int value) {
        for (int i = 0; i < width; i++) into[at + i] = (byte) DIGITS.charAt(value >>> (5 * (width - 1 - i)) & 31);
    }

    private static long readDigits(Bytes telegram, int at, int width) {
        long value = 0;
        for (int i = 0; i < width; i++) {
            int c = telegram.at(at + i);
            int digit = c >= '0' && c <= '9' ? c - '0' : c >= 'A' && c <= 'V' ? c - 'A' + 10 : -1;
            if (digit < 0) return -1;
            value = value << 5 | digit;
        }
        return value;
    }
}
