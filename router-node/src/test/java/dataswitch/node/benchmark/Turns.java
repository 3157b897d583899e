package dataswitch.node.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Lets relays take turns under generators that run in this JVM. The others are compared with the first. */
final class Turns {
    private static final Duration ROUND_TIME = Duration.ofSeconds(Integer.getInteger("benchmark.seconds", 3));

    /** A generator of load for one relay. */
    interface Load {
        /** Called once, just before the first round, so that connecting is not timed. */
        default void connect() throws IOException {}

        /** Sends until the round of its bodies is over. */
        void run() throws IOException;
    }

    private record Entrant(List<Bench.Relay> processes, NumberedBodies bodies, Load load) {
        /** Returns how many telegrams went through. */
        int run(Duration time, int inFlight) throws IOException {
            int before = bodies.sent();
            bodies.startRound(time, inFlight);
            load.run();
            assertThat(bodies.sent()).as("sent").isGreaterThan(before);
            return bodies.sent() - before;
        }

        long cpuNs() {
            return processes.stream()
                    .mapToLong(it -> it.process().cpuTime().toNanos())
                    .sum();
        }
    }

    private final List<Entrant> entrants = new ArrayList<>();

    /** A relay's processes share one core. The first gives the relay its name. */
    void add(NumberedBodies bodies, Load load, Bench.Relay... processes) {
        entrants.add(new Entrant(List.of(processes), bodies, load));
    }

    /** A JVM gets {@code jvmRounds} on both cores to compile. Other relays get one round, for their generators. */
    void warmUpAndPin(Bench bench, int inFlight, int jvmRounds) throws IOException, InterruptedException {
        // The switch is added last and warms up first, because Kannel closes a connection that is idle for a minute.
        for (int i = entrants.size() - 1; i >= 0; i--) {
            Entrant entrant = entrants.get(i);
            boolean isJvm = entrant.processes.get(0).process().output().contains("ready:");
            entrant.load.connect();
            entrant.run(ROUND_TIME.multipliedBy(isJvm ? jvmRounds : 1), inFlight);
            for (Bench.Relay process : entrant.processes) bench.pin(process);
        }
        bench.pinOwnJvm();
    }

    /** A round's time includes the wait for its last telegram. A generator near 100 % of its core is the limit. */
    void compare(String title, int inFlight) throws IOException {
        Rounds rates = new Rounds(title);
        Rounds perCpuSecond = new Rounds(title);
        Map<String, Double> busiest = new LinkedHashMap<>();
        for (int round = 0; round < Bench.ROUNDS; round++) {
            for (Entrant entrant : entrants) {
                String name = entrant.processes.get(0).name();
                long relayBeforeNs = entrant.cpuNs();
                long ownBeforeNs = ownCpuNs();
                long startNs = System.nanoTime();
                int count = entrant.run(ROUND_TIME, inFlight);
                long elapsedNs = System.nanoTime() - startNs;
                rates.add(name, count * 1e9 / elapsedNs);
                perCpuSecond.add(name, count * 1e9 / (entrant.cpuNs() - relayBeforeNs));
                busiest.merge(name, 100.0 * (ownCpuNs() - ownBeforeNs) / elapsedNs, Math::max);
            }
        }
        rates.print("a second");
        perCpuSecond.print("per CPU-second");
        busiest.forEach((name, share) ->
                Bench.result("%s, %s: the generator used up to %.0f %% of its core", title, name, share));
    }

    private static long ownCpuNs() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
    }
}
