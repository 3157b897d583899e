package dataswitch.node.demo;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.loadtest.carrier.SimulatedSmsc;
import dataswitch.loadtest.ip.IpPeer;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** The traffic that fills the console after the tour: a fleet, a control room's texts and SMS, and common mistakes. */
final class DemoTraffic implements AutoCloseable {
    private static final long STEP_NS = SECONDS.toNanos(1);
    private static final int STEPS_PER_MISTAKE = 6;
    private static final String PHONE = "27825550100";
    private static final String SWITCHED_OFF = "2199";
    private static final List<String> INSTRUCTIONS = List.of(
            "Go to Long Street 140",
            "Call the control room",
            "Collision on the N1 inbound",
            "Stand down",
            "Road closed at the harbour gate");
    private static final List<String> ANSWERS = List.of("On our way", "On scene", "Available", "Need a second unit");
    private static final String GEOFENCES = """
            {"type": "FeatureCollection", "features": [
              {"type": "Feature", "properties": {"name": "Harbour"}, "geometry": {"type": "Polygon", "coordinates":
                [[[18.416, -33.900], [18.432, -33.897], [18.462, -33.908], [18.452, -33.920], [18.426, -33.916]]]}},
              {"type": "Feature", "properties": {"name": "Airport", "radius": 2200},
                "geometry": {"type": "Point", "coordinates": [18.602, -33.972]}}]}
            """;
    private static final String SETTINGS = """
            dataswitch {
              directory = "fleet.csv"
              links {
                network { type = pei, device = "$FOLDER/network.tty", min-gap = 50ms }
                public-sms { type = smpp, connect = "$CENTRE", system-id = police, password = demo }
                # Its radio is not plugged in.
                mountain { type = pei, device = "/dev/serial/by-id/unplugged-radio", direct-mode.repeaters {
                  1.position = "-33.9575, 18.4030", 2.position = "-33.9895, 18.4150" } }
              }
              cells {
                city.site = "-33.9249, 18.4450", bellville.site = "-33.9000, 18.6290"
                wynberg.site = "-34.0020, 18.4680", mitchells-plain.site = "-34.0440, 18.6180"
              }
              applications.police {
                priority = 7
                gateways {
                  $PORT { service = udp, listen = "$GATEWAY", subscribers = ["127.0.0.1"] }
                  11  { service = sds, link = network, pi = 10, subscribers = ["@patrol"], handler = lip }
                  131 { service = sds, link = network, pi = 130, subscribers = ["2000-2199"] }
                  132 { service = sds, link = mountain, pi = 130, subscribers = ["2900-2909"], queue.max-age = 2min }
                  110 { service = sms, link = public-sms, subscribers = ["27*"], number = "10111" }
                }
                quotas.110.parts = 100000
                routes = [{ from = ["* 11", "2000-2199 131", "* 110"], to = "127.0.0.1 $PORT" }]
                locations { track = [{ radios = "@patrol", interval = 30s }], history = 1h
                  geofences = "fences.geojson", events-to = "127.0.0.1 $PORT" }
              }
              applications.ambulance {
                priority = 8
                gateways.12 { service = sds, link = network, pi = 10, subscribers = ["@medics"], handler = lip }
                locations { track = [{ radios = "@medics", interval = 30s }], history = 1h }
              }
              applications.utility {
                priority = 2
                gateways.13 { service = sds, link = network, pi = 10, subscribers = ["@crews"], handler = lip }
                locations { track = [{ radios = "@crews", interval = 30s }], history = 1h }
              }
            }
            """;

    private final IpPeer control = IpPeer.open(Service.UDP, DemoPeers.free(Service.UDP, 6410));
    private final Endpoint gateway = DemoPeers.free(Service.UDP, 7410);
    private final Endpoint centreAt = DemoPeers.free(Service.TCP, 2776);
    private final SimulatedSmsc centre = SimulatedSmsc.start(centreAt, message -> {});
    private final SplittableRandom random = new SplittableRandom(2);
    private final TemporaryFolder folder;
    private final DemoFleet fleet;
    private long nextStepNs = System.nanoTime() + STEP_NS;
    private int steps;

    DemoTraffic(TemporaryFolder folder) throws IOException {
        this.folder = folder;
        this.fleet = new DemoFleet(folder.path().resolve("network.tty"), System.nanoTime());
        fleet.air().switchOff(SWITCHED_OFF);
        folder.write("fences.geojson", GEOFENCES);
        folder.write(
                "fleet.csv",
                DemoFleet.directory() + "127.0.0.1,udp,Control room,,police\n2901,sds,Mountain rescue,,police\n");
    }

    String configuration() {
        return SETTINGS.replace("$CENTRE", centreAt.toString())
                .replace("$GATEWAY", gateway.toString())
                .replace("$PORT", String.valueOf(control.endpoint().port()))
                .replace("$FOLDER", folder.path().toString());
    }

    void poll() throws IOException {
        long nowNs = System.nanoTime();
        fleet.drive(nowNs);
        Optional<IpPeer.Received> received;
        do received = control.receive(Duration.ZERO);
        while (received.isPresent());
        if (nowNs - nextStepNs < 0) return;
        nextStepNs = nowNs + STEP_NS;
        String patrol = String.valueOf(2001 + random.nextInt(160));
        switch (steps % STEPS_PER_MISTAKE) {
            case 0 -> makeMistake(steps / STEPS_PER_MISTAKE, patrol);
            case 1, 4 -> send("<" + patrol + " 131>" + INSTRUCTIONS.get(random.nextInt(INSTRUCTIONS.size())));
            case 2 -> fleet.air().sendText(patrol, DemoFleet.ISSI, ANSWERS.get(random.nextInt(ANSWERS.size())));
            case 3 -> send("<" + PHONE + " 110>Your call has reference " + steps);
            default -> centre.send(PHONE, "10111", "Thank you");
        }
        steps++;
    }

    private void makeMistake(int number, String patrol) throws IOException {
        switch (number % 5) {
            case 0 -> {
                send("<" + patrol + " 113>Two digits of the port are swapped");
                send("<2901 132>Hiker overdue on Platteklip Gorge");
            }
            case 1 -> send("<3001 12>This gateway is another agency's");
            case 2 -> fleet.air().sendText("5555", DemoFleet.ISSI, "Nobody has listed this radio");
            case 3 -> send("This one has no header, and no route");
            default -> send("<" + SWITCHED_OFF + " 131>This radio is switched off");
        }
    }

    private void send(String telegram) throws IOException {
        control.send(gateway, Bytes.utf8(telegram));
    }

    @Override
    public void close() throws IOException {
        fleet.close();
        centre.close();
        control.close();
    }
}
