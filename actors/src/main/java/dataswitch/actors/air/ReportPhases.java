package dataswitch.actors.air;

import dataswitch.protocol.Address;
import dataswitch.protocol.lip.LipControl;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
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

    private static final int SECTION_BINS = 10_000 / BIN_MS;

    private record Phase(long bin, int cycles) {}

    /** One of the 10 s sections of an interval. */
    private record Section(int cycles, long index) {
        static Section of(long bin, int cycles) {
            return new Section(cycles, Math.floorMod(bin, (long) cycles * BINS) / SECTION_BINS);
        }
    }

    private final Map<Section, Set<Address>> bySection = new LinkedHashMap<>();

    private final Map<Address, Phase> byRadio = new HashMap<>();
    private final List<List<Phase>> byBin =
            Stream.<List<Phase>>generate(ArrayList::new).limit(BINS).toList();

    void set(Address radio, long commandedMs, int intervalS) {
        remove(radio);
        Phase phase = new Phase(commandedMs / BIN_MS, intervalS / LipControl.MIN_INTERVAL_S);
        byRadio.put(radio, phase);
        phasesIn(phase.bin).add(phase);
        bySection
                .computeIfAbsent(Section.of(phase.bin, phase.cycles), section -> new LinkedHashSet<>())
                .add(radio);
    }

    void remove(Address radio) {
        Phase phase = byRadio.remove(radio);
        if (phase == null) return;
        phasesIn(phase.bin).remove(phase);
        bySection.computeIfPresent(Section.of(phase.bin, phase.cycles), (section, radios) -> {
            radios.remove(radio);
            return radios.isEmpty() ? null : radios;
        });
    }

    /**
     * Whether a timer that starts now keeps the load even, if {@code timers} radios are to have this interval. Timers
     * that start in a bunch report in a bunch for ever.
     */
    boolean hasRoom(long nowMs, int intervalS, int timers) {
        int cycles = intervalS / LipControl.MIN_INTERVAL_S;
        int sections = cycles * BINS / SECTION_BINS;
        return timersNow(nowMs, cycles) * sections < timers;
    }

    /** For each interval up to the longest, returns a radio whose timer would even the load out if it started now. */
    List<Address> crowded(long nowMs, int longestS) {
        Map<Integer, Set<Address>> fullest = new TreeMap<>();
        bySection.forEach((section, radios) -> {
            if (section.cycles * LipControl.MIN_INTERVAL_S <= longestS
                    && radios.size() >= timersNow(nowMs, section.cycles) + 2) {
                fullest.merge(section.cycles, radios, (known, other) -> other.size() > known.size() ? other : known);
            }
        });
        return fullest.values().stream().map(radios -> radios.iterator().next()).toList();
    }

    private int timersNow(long nowMs, int cycles) {
        return bySection
                .getOrDefault(Section.of(nowMs / BIN_MS, cycles), Set.of())
                .size();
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
