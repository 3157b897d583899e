package dataswitch.protocol.lip;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.location.Reason;

/**
 * Encodes the LIP messages that control a radio's reports. They ask only for short reports. Only a distance trigger can
 * ask for a response, because a response costs the uplink as much as a report.
 */
public final class LipControl {
    /** The shortest interval that a time trigger can encode. All other intervals are multiples of it. */
    public static final int MIN_INTERVAL_S = 30;

    public static final int MAX_INTERVAL_S = intervalS(127);

    /** The shortest distance that a distance trigger can encode. */
    public static final int MIN_DISTANCE_M = 100;

    public static final int MAX_DISTANCE_M = distanceM(127);

    /** The shortest minimum interval. Its multiples up to {@link #LONGEST_MIN_INTERVAL_S} can be set. */
    public static final int SHORTEST_MIN_INTERVAL_S = 10;

    public static final int LONGEST_MIN_INTERVAL_S = 300;

    private static final int SHORT_REPORT = 3;

    private long bits = 1;
    private int count = 2;

    private LipControl(int extension) {
        add(extension, 4);
    }

    public static Bytes reportNow() {
        return new LipControl(1).add(0, 1).add(SHORT_REPORT, 2).bytes();
    }

    public static Bytes acknowledgeReport() {
        return new LipControl(4).add(0, 8).bytes();
    }

    /**
     * Returns the message that sets the recurring time trigger. The interval is rounded by {@link #intervalAtLeast}.
     */
    public static Bytes reportEvery(int seconds) {
        return addTrigger(Reason.INTERVAL, codeAtLeast(seconds), false);
    }

    /** Returns the message that sets the recurring distance trigger, rounded by {@link #distanceAtLeast}. */
    public static Bytes reportEveryMetres(int metres, boolean asksForResponse) {
        return addTrigger(Reason.DISTANCE, distanceCodeAtLeast(metres), asksForResponse);
    }

    /** Returns the message that sets the shortest time between two reports, rounded down to what can be set. */
    public static Bytes minInterval(int seconds) {
        int code = Math.max(1, Math.min(seconds, LONGEST_MIN_INTERVAL_S) / SHORTEST_MIN_INTERVAL_S) - 1;
        return new LipControl(5).add(0, 2).add(code, 7).add(SHORT_REPORT, 2).bytes();
    }

    private static Bytes addTrigger(Reason type, int code, boolean asksForResponse) {
        return new LipControl(6)
                .add(asksForResponse ? 1 : 0, 2)
                .add(SHORT_REPORT, 2)
                .add(LipPdu.Element.TRIGGER, 5)
                .add(16, 6)
                .add(type.code(), 8)
                .add(1, 1)
                .add(code, 7)
                .bytes();
    }

    /** Returns the message that removes only the time trigger, so that the radio still reports an emergency. */
    public static Bytes stopReporting() {
        return removeTrigger(Reason.INTERVAL);
    }

    public static Bytes stopReportingByDistance() {
        return removeTrigger(Reason.DISTANCE);
    }

    private static Bytes removeTrigger(Reason type) {
        return new LipControl(7)
                .add(0, 2)
                .add(LipPdu.Element.TRIGGER_REMOVAL, 5)
                .add(9, 6)
                .add(1, 1)
                .add(type.code(), 8)
                .bytes();
    }

    /** Rounds up to a distance that LIP can encode. Above the longest distance, returns the longest. */
    public static int distanceAtLeast(int metres) {
        return distanceM(distanceCodeAtLeast(metres));
    }

    /** Rounds down to a distance that LIP can encode. Below the shortest distance, returns the shortest. */
    public static int distanceAtMost(int metres) {
        int code = distanceCodeAtLeast(metres);
        return distanceM(distanceM(code) > metres && code > 0 ? code - 1 : code);
    }

    private static int distanceM(int code) {
        return code < 100 ? 100 * (code + 1) : 10_000 + 500 * (code - 99);
    }

    private static int distanceCodeAtLeast(int metres) {
        int code = 0;
        while (code < 127 && distanceM(code) < metres) code++;
        return code;
    }

    /** Rounds up to an interval that LIP can encode. Above the longest interval, returns the longest. */
    public static int intervalAtLeast(int seconds) {
        return intervalS(codeAtLeast(seconds));
    }

    /** Rounds down to an interval that LIP can encode. Below the shortest interval, returns the shortest. */
    public static int intervalAtMost(int seconds) {
        int code = codeAtLeast(seconds);
        return intervalS(intervalS(code) > seconds && code > 0 ? code - 1 : code);
    }

    public static int intervalS(int code) {
        if (code < 20) return 30 * (code + 1);
        return 60 * (code < 40 ? code - 9 : code < 94 ? 30 + 10 * (code - 39) : 570 + 30 * (code - 93));
    }

    private static int codeAtLeast(int seconds) {
        int code = 0;
        while (code < 127 && intervalS(code) < seconds) code++;
        return code;
    }

    private LipControl add(int value, int width) {
        bits = bits << width | value;
        count += width;
        return this;
    }

    private Bytes bytes() {
        int size = (count + 7) / 8;
        return Bytes.bigEndian(bits << (8 * size - count), size);
    }
}
