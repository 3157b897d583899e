package dataswitch.node.demo;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.joining;

import dataswitch.loadtest.cell.LipRadio;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The vehicles of three agencies. Each reports its position by LIP, at the interval that the switch sets. */
final class DemoFleet implements AutoCloseable {
    static final String ISSI = "1001";
    private static final String LIP = "0A";
    private static final long SWITCH_ON_NS = SECONDS.toNanos(8);
    private static final long EMERGENCY_GAP_NS = MINUTES.toNanos(11);

    private record Agency(
            String application, String callSign, String group, int firstIssi, int inTheCity, int furtherOut) {}

    /** Together the agencies ask for slightly more reports than the budget of the city's cell. */
    private static final List<Agency> AGENCIES = List.of(
            new Agency("police", "Patrol", "patrol", 2001, 115, 45),
            new Agency("ambulance", "Medic", "medics", 3001, 40, 24),
            new Agency("utility", "Crew", "crews", 4001, 55, 12));

    private static final class Vehicle {
        final String issi;
        final Road road;
        final double startM;
        final int speedKmh;
        long intervalNs = SECONDS.toNanos(30);
        long dueNs;
        boolean hasReported;

        Vehicle(int issi, Road road, SplittableRandom random, long dueNs) {
            this.issi = String.valueOf(issi);
            this.road = road;
            this.startM = random.nextDouble(50_000);
            this.speedKmh = random.nextInt(20, 70);
            this.dueNs = dueNs;
        }
    }

    private final Air air = new Air(this::atHandset, null, Set.of());
    private final SimulatedRadio radio;
    private final Map<String, Vehicle> vehicles = new LinkedHashMap<>();
    private final SplittableRandom random = new SplittableRandom(1);
    private final long startNs;
    private long nextEmergencyNs;

    DemoFleet(Path device, long nowNs) throws IOException {
        startNs = nowNs;
        nextEmergencyNs = nowNs + SWITCH_ON_NS;
        for (Agency agency : AGENCIES) {
            for (int i = 0; i < agency.inTheCity + agency.furtherOut; i++) {
                List<Road> roads = i < agency.inTheCity ? Road.IN_THE_CITY : Road.FURTHER_OUT;
                Vehicle vehicle = new Vehicle(
                        agency.firstIssi + i,
                        roads.get(i % roads.size()),
                        random,
                        nowNs + SECONDS.toNanos(1) + random.nextLong(SWITCH_ON_NS));
                vehicles.put(vehicle.issi, vehicle);
            }
        }
        radio = SimulatedRadio.start(air, ISSI, SimulatedRadio.Dialect.ETSI, device, Duration.ofMillis(10));
    }

    static String directory() {
        return AGENCIES.stream()
                .flatMap(agency -> IntStream.range(0, agency.inTheCity + agency.furtherOut)
                        .mapToObj(i -> "%s,sds,%s %s,%s,%s\n"
                                .formatted(
                                        agency.firstIssi + i,
                                        agency.callSign,
                                        i + 1,
                                        agency.group,
                                        agency.application)))
                .collect(joining("", "subscriber,service,name,groups,application\n", ""));
    }

    Air air() {
        return air;
    }

    private synchronized void atHandset(AirMessage airMessage) {
        Vehicle vehicle = vehicles.get(airMessage.to());
        if (vehicle == null || !airMessage.hex().startsWith(LIP)) return;
        LipRadio.Instruction instruction =
                LipRadio.decodeInstruction(Bytes.hex(airMessage.hex()).drop(1));
        if (instruction == LipRadio.Plain.REPORT_NOW) report(vehicle, LipRadio.ANSWER, System.nanoTime());
        if (instruction instanceof LipRadio.ReportEvery every) {
            vehicle.intervalNs = SECONDS.toNanos(every.seconds());
            if (vehicle.hasReported) vehicle.dueNs = System.nanoTime() + vehicle.intervalNs;
        }
    }

    synchronized void drive(long nowNs) {
        for (Vehicle vehicle : vehicles.values()) {
            if (nowNs - vehicle.dueNs < 0) continue;
            report(vehicle, LipRadio.INTERVAL, nowNs);
            // All vehicles start together, unlike real vehicles, so the second report comes at a random time.
            vehicle.dueNs = nowNs + (vehicle.hasReported ? vehicle.intervalNs : random.nextLong(vehicle.intervalNs));
            vehicle.hasReported = true;
        }
        if (nowNs - nextEmergencyNs < 0) return;
        nextEmergencyNs = nowNs + EMERGENCY_GAP_NS;
        report(
                requireNonNull(vehicles.get(String.valueOf(AGENCIES.get(0).firstIssi + random.nextInt(100)))),
                LipRadio.EMERGENCY,
                nowNs);
    }

    private void report(Vehicle vehicle, int reason, long nowNs) {
        double drivenM = vehicle.startM + vehicle.speedKmh / 3.6 * (double) (nowNs - startNs) / 1e9;
        Position position = vehicle.road.after(drivenM);
        air.send(
                vehicle.issi,
                ISSI,
                AirMessage.TYPE_4,
                LIP
                        + LipRadio.shortReport(position, vehicle.speedKmh, vehicle.road.headingAfter(drivenM), reason)
                                .toHex());
    }

    @Override
    public void close() throws IOException {
        radio.close();
        air.close();
    }
}
