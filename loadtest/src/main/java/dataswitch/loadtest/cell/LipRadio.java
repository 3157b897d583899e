package dataswitch.loadtest.cell;

import static java.util.stream.Collectors.joining;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import java.util.stream.IntStream;

/** The radio's side of LIP, coded with strings of bits. All bytes here start after the PI. */
public final class LipRadio {
    public static final int POWER_ON = 0;
    public static final int EMERGENCY = 2;
    public static final int ANSWER = 32;
    public static final int INTERVAL = 129;
    public static final int DISTANCE = 130;

    /** What a control message tells a radio to do. */
    public sealed interface Instruction {}

    /** Report at this interval. The radio's timer starts when the instruction arrives. */
    public record ReportEvery(int seconds) implements Instruction {}

    /** Report on getting this far from the last reported position. */
    public record ReportEveryMetres(int metres, boolean wantsResponse) implements Instruction {}

    /** Leave this long between two reports that triggers cause. */
    public record MinInterval(int seconds) implements Instruction {}

    /** The instructions that have no parameter. */
    public enum Plain implements Instruction {
        REPORT_NOW,
        STOP,
        STOP_DISTANCE,
        NOTHING
    }

    private LipRadio() {}

    /** Returns a fresh short report of a radio that stands still, with an error under 20 m. Its 76 bits are padded. */
    public static Bytes shortReport(Position position, int reason) {
        return shortReport(position, 0, reason);
    }

    /** Returns a fresh short report of a radio that moves north. Speeds above 28 km/h are coded in steps of 3.8 %. */
    public static Bytes shortReport(Position position, int speedKmh, int reason) {
        return shortReport(position, speedKmh, 0, reason);
    }

    /** The same for any heading, which is coded in steps of 22.5 degrees. */
    public static Bytes shortReport(Position position, int speedKmh, double headingDeg, int reason) {
        long speed = speedKmh <= 28 ? speedKmh : 13 + Math.round(Math.log(speedKmh / 16.0) / Math.log(1.038));
        return bytes("0000" + bits(coded(position), 49) + "001" + bits(speed, 7)
                + bits(Math.round(headingDeg / 22.5), 4) + "0" + bits(reason, 8) + "0000");
    }

    /** Returns the 49 bits of longitude and latitude. They are equal for places that a report cannot tell apart. */
    public static long coded(Position position) {
        return (Math.round(position.longitude() / 360 * (1 << 25)) & 0x1FF_FFFF) << 24
                | (Math.round(position.latitude() / 180 * (1 << 24)) & 0xFF_FFFF);
    }

    /** Returns the response to a command that sets a trigger: success, or "triggers unsupported". */
    public static Bytes triggerResponse(boolean accepts) {
        return bytes("01" + "0110" + "1" + bits(accepts ? 0 : 26, 8) + "11" + "0000000");
    }

    private static Bytes bytes(String bits) {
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
        if (bits.matches("01" + "0111" + "0." + "10100" + "001001" + "1" + "10000010.*")) return Plain.STOP_DISTANCE;
        if (bits.matches("01" + "0101" + "0." + ".{9,}") && number(bits, 8, 7) < 30) {
            return new MinInterval(10 + 10 * number(bits, 8, 7));
        }
        if (bits.matches("01" + "0110" + "0..." + "10011" + "010000" + "10000010" + "1.{7,}")) {
            int steps = number(bits, 30, 7) + 1;
            return new ReportEveryMetres(100 * steps + 400 * Math.max(0, steps - 100), bits.charAt(7) == '1');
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
