package dataswitch.loadtest.cell;

import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** Compares the simulated channel with a published study of a real channel: its theory and its 11 measurements. */
public final class Calibration {
    private static final double RUN_S = 20_000;

    /** The measured radios were driven by scripts with uneven timing. */
    private static final double JITTER = 0.02;

    /** One comparison. All rates are in messages a second. */
    public record Row(String label, double offered, double published, double simulated) {
        public double error() {
            return simulated / published - 1;
        }
    }

    private record Theory(double offered, double throughput) {}

    private record Measured(int radios, double intervalS, double throughput) {}

    private static final List<Theory> THEORY = List.of(
            new Theory(2.5, 2.318),
            new Theory(3.33, 3.006),
            new Theory(4.16, 3.655),
            new Theory(5, 4.260),
            new Theory(5.83, 4.823),
            new Theory(6.67, 5.344),
            new Theory(8.75, 6.473),
            new Theory(10, 7.037),
            new Theory(13.3, 8.183),
            new Theory(17.5, 9.033));

    private static final List<Measured> MEASURED = List.of(
            new Measured(3, 1.2, 2.450),
            new Measured(5, 1.2, 4.078),
            new Measured(7, 1.2, 5.575),
            new Measured(8, 1.2, 6.376),
            new Measured(12, 1.2, 7.256),
            new Measured(16, 1.2, 7.943),
            new Measured(21, 1.2, 8.506),
            new Measured(8, 2.4, 3.314),
            new Measured(12, 2.4, 4.865),
            new Measured(16, 2.4, 6.356),
            new Measured(21, 2.4, 7.626));

    private Calibration() {}

    /** Simulates Poisson arrivals without retries, as the theory assumes. */
    public static List<Row> againstTheory(long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        return THEORY.stream()
                .map(row -> new Row("Poisson", row.offered, row.throughput, poisson(row.offered, random)))
                .toList();
    }

    private static double poisson(double offered, RandomGenerator random) {
        Uplink uplink = new Uplink(AccessParameters.NO_RETRIES, random);
        double nextS = 0;
        while (uplink.nowS() < RUN_S) {
            for (; nextS <= uplink.nowS(); nextS += random.nextExponential() / offered) uplink.offer(delivered -> {});
            uplink.step();
        }
        return (double) uplink.counts().delivered() / RUN_S;
    }

    public static List<Row> againstMeasurements(AccessParameters access, long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        return MEASURED.stream()
                .map(row -> new Row(
                        row.radios + " radios, " + row.intervalS + " s",
                        row.radios / row.intervalS,
                        row.throughput,
                        periodic(row, access, random)))
                .toList();
    }

    private static double periodic(Measured row, AccessParameters access, RandomGenerator random) {
        Uplink uplink = new Uplink(access, random);
        Handsets handsets = new Handsets(uplink, random, JITTER, message -> {});
        for (int i = 0; i < row.radios; i++) handsets.add(row.intervalS, 0, Handsets.Firmware.OBEYS);
        while (uplink.nowS() < RUN_S) handsets.step();
        return (double) uplink.counts().delivered() / RUN_S;
    }
}
