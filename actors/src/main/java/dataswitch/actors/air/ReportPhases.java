package dataswitch.actors.air;

import dataswitch.protocol.Address;
import dataswitch.protocol.lip.LipControl;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Tracks when each radio of a cell reports. A radio's timer starts when its command arrives, so the time of the command
 * sets the radio's phase. All intervals are multiples of 30 s, so two radios can collide only if their phases are equal
 * within that cycle.
 */
final class ReportPhases {
    static final int BIN_MS = 50;

    private static final int CYCLE_MS = 1000 * LipControl.MIN_INTERVAL_S;
    private static final int BINS = CYCLE_MS / BIN_MS;

    /** The weight of a report that is 0, 1 or 2 bins away. A report and its retry take about three bins. */
    private static final double[] CROWDING = {1, 0.4, 0.1};

    private record Phase(long bin, int cycles) {}

    private final Map<Address, Phase> byRadio = new HashMap<>();
    private final List<List<Phase>> byBin =
            Stream.<List<Phase>>generate(ArrayList::new).limit(BINS).toList();

    void set(Address radio, long commandedMs, int intervalS) {
        remove(radio);
        Phase phase = new Phase(commandedMs / BIN_MS, intervalS / LipControl.MIN_INTERVAL_S);
        byRadio.put(radio, phase);
        phasesIn(phase.bin).add(phase);
    }

    void remove(Address radio) {
        Phase phase = byRadio.remove(radio);
        if (phase != null) phasesIn(phase.bin).remove(phase);
    }

    /** Returns the time, within the window from {@code fromMs}, at which a new timer has the fewest collisions. */
    long quietest(long fromMs, long windowMs, int intervalS) {
        long bestMs = fromMs;
        double least = Double.MAX_VALUE;
        for (long timeMs = fromMs; timeMs < fromMs + windowMs && least > 0; timeMs += BIN_MS) {
            double crowding = 0;
            for (int offset = 1 - CROWDING.length; offset < CROWDING.length; offset++) {
                crowding += CROWDING[Math.abs(offset)]
                        * collisions(timeMs / BIN_MS + offset, intervalS / LipControl.MIN_INTERVAL_S);
            }
            if (crowding < least) {
                least = crowding;
                bestMs = timeMs;
            }
        }
        return bestMs;
    }

    /** Returns the average number of other reports with which each report of a new timer would collide. */
    private double collisions(long bin, int cycles) {
        double collisions = 0;
        for (Phase other : phasesIn(bin)) {
            int common = gcd(cycles, other.cycles);
            if ((bin - other.bin) / BINS % common == 0) collisions += (double) common / other.cycles;
        }
        return collisions;
    }

    private List<Phase> phasesIn(long bin) {
        return byBin.get(Math.floorMod(bin, BINS));
    }

    private static int gcd(int a, int b) {
        return b == 0 ? a : gcd(b, a % b);
    }
}
