package dataswitch.loadtest.cell;

import static java.util.stream.Collectors.joining;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import java.util.stream.IntStream;

/** The radio's side of LIP, coded with strings of bits. All bytes here start after the PI. */
public final class LipRadio {
    public static final int EMERGENCY = 2;
    public static final int ANSWER = 32;
    public static final int INTERVAL = 129;

    /** What a control message tells a radio to do. */
    public sealed interface Instruction {}

    /** Report at this interval. The radio's timer starts when the instruction arrives. */
    public record ReportEvery(int seconds) implements Instruction {}

    /** The instructions that have no parameter. */
    public enum Plain implements Instruction {
        REPORT_NOW,
        STOP,
        NOTHING
    }

    private LipRadio() {}

    /** Returns a fresh short report of a radio that stands still, with an error under 20 m. Its 76 bits are padded. */
    public static Bytes shortReport(Position position, int reason) {
        return shortReport(position, 0, reason);
    }

    /** Returns a fresh short report of a radio that moves north. Speeds above 28 km/h are coded in steps of 3.8 %. */
    public static Bytes shortReport(Position position, int speedKmh, int reason) {
        long speed = speedKmh <= 28 ? speedKmh : 13 + Math.round(Math.log(speedKmh / 16.0) / Math.log(1.038));
        String bits = "0000"
                + bits(Math.round(position.longitude() / 360 * (1 << 25)), 25)
                + bits(Math.round(position.latitude() / 180 * (1 << 24)), 24)
                + "001" + bits(speed, 7) + bits(0, 4 + 1) + bits(reason, 8) + "0000";
        return Bytes.of(IntStream.range(0, bits.length() / 8)
                .map(i -> number(bits, 8 * i, 8))
                .toArray());
    }

    public static Instruction decodeInstruction(Bytes pdu) {
        String bits =
                IntStream.range(0, pdu.size()).mapToObj(i -> bits(pdu.at(i), 8)).collect(joining());
        if (bits.matches("01" + "0001" + "0.*")) return Plain.REPORT_NOW;
        if (bits.matches("01" + "0111" + "0." + "10100" + "(000001" + "0|001001" + "1" + "10000001).*")) {
            return Plain.STOP;
        }
        if (!bits.matches("01" + "0110" + "0..." + "10011" + "010000" + "10000001" + "1.{7,}")) return Plain.NOTHING;
        int code = number(bits, 30, 7);
        int seconds = 30;
        for (int k = 1; k <= code; k++) seconds += k < 20 ? 30 : k < 40 ? 60 : k < 94 ? 600 : 1800;
        return new ReportEvery(seconds);
    }

    private static String bits(long value, int width) {
        return Long.toBinaryString((value & ((1L << width) - 1)) | (1L << width))
                .substring(1);
    }

    private static int number(String bits, int from, int width) {
        return Integer.parseInt(bits.substring(from, from + width), 2);
    }
}
