package dataswitch.node.load;

import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.loadtest.endpoint.TestEndpoint;
import dataswitch.loadtest.fleet.FleetScenario;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;

/** Reads a link of a scenario, and refuses traffic that such a link cannot carry. */
final class LinkReader {
    private static final Duration RADIO_MIN_GAP = Duration.ofMillis(1500);

    /** A short LIP report is about this long on a serial line, with its AT framing and a stop and start bit a byte. */
    private static final int SERIAL_BITS = 10 * 55;

    /** A link with the limits that the scenario gives it. {@code baud} matters only for a serial radio. */
    record Declared(FleetScenario.Link link, Duration minGap, int baud, Value entry) {}

    private LinkReader() {}

    static Optional<Declared> read(Value entry, Section section, boolean mayLeaveLoopback) {
        Optional<TestEndpoint> endpoint = section.require("at", "at = \"sdr 127.0.0.1:4176\"")
                .flatMap(it ->
                        it.parsed(LinkReader::endpoint, "Write sdr HOST:PORT [ISSI PASS-NUMBER], or pei PATH [ISSI]."));
        boolean isRouter = endpoint.filter(TestEndpoint.Sdr.class::isInstance).isPresent();
        Duration minGap = section.get("min-gap")
                .flatMap(it -> it.duration(Duration.ZERO))
                .orElse(isRouter ? Duration.ZERO : RADIO_MIN_GAP);
        int baud = section.only(!isRouter, "baud", "a router has no serial line")
                .flatMap(it -> it.integer(300, 4_000_000))
                .orElse(9600);
        boolean simplePis = section.only(isRouter || endpoint.isEmpty(), "simple-pis", "a radio carries every PI")
                .flatMap(Value::onOff)
                .orElse(false);
        boolean reports = section.get("reports").flatMap(Value::onOff).orElse(!isRouter);
        if (isRouter && !simplePis) {
            entry.fault(
                    "a router carries LIP only by an inferred layout, which has never met a real router",
                    "To play that layout, add simple-pis = on, here and on the switch's link.");
        }
        if (isRouter && reports) {
            entry.fault(
                    "a router carries no delivery reports, because their layout is not public",
                    "Remove reports, or use a pei link.");
        }
        if (!mayLeaveLoopback && endpoint.filter(it -> !it.isLoopback()).isPresent()) {
            entry.fault("the link is not on loopback", FleetsReader.BEYOND_LOOPBACK);
        }
        return endpoint.map(it -> new Declared(new FleetScenario.Link(entry.key(), it, reports), minGap, baud, entry));
    }

    /** A link is written like the endpoint of a flow, without the PI. */
    private static TestEndpoint endpoint(String text) {
        if (!text.matches("(?is)(sdr|pei)(\\s+|://).+")) throw new IllegalArgumentException("it is no TETRA link");
        if (text.matches("(?is).*\\s(dimetra|text|raw)(\\s.*)?")) {
            throw new IllegalArgumentException("a fleet chooses its own formats, and its radio has the ETSI dialect");
        }
        return TestEndpoint.parse(text.replaceFirst("^\\w+(\\s+|://)\\S+", "$0 10"));
    }

    /** Refuses a load that would fill the link's queue for as long as it lasts. */
    static void checkPace(Declared declared, FleetScenario scenario) {
        FleetScenario.Link link = declared.link;
        double down = peak(scenario, link, (fleet, traffic) -> {
            FleetScenario.Hourly hourly = fleet.hourly();
            return traffic * (hourly.textsReceived() + (link.carriesReports() ? hourly.textsSent() : 0)) / 3600;
        });
        if (down * (double) declared.minGap.toNanos() / 1e9 > 1) {
            declared.entry.fault(
                    String.format(
                            Locale.ROOT,
                            "the switch would have to send %.2f texts and reports a second on %s,"
                                    + " but a min-gap of %d ms allows %.2f",
                            down,
                            link.name(),
                            declared.minGap.toMillis(),
                            1e9 / (double) declared.minGap.toNanos()),
                    "Lower the texts of its fleets or the traffic of their events, or move radios to another link.");
        }
        double up = peak(scenario, link, (fleet, traffic) -> {
            FleetScenario.Hourly hourly = fleet.hourly();
            return 1e9 / (double) fleet.movement().reportEvery().toNanos()
                    + (hourly.emergencies() + traffic * (hourly.statuses() + hourly.textsSent())) / 3600;
        });
        if (!link.isRouter() && up * SERIAL_BITS > declared.baud) {
            declared.entry.fault(
                    String.format(
                            Locale.ROOT,
                            "the radios would send %.1f messages a second to %s, but %d baud carry about %d",
                            up,
                            link.name(),
                            declared.baud,
                            declared.baud / SERIAL_BITS),
                    "Raise report-every or baud, or move radios to another link.");
        }
    }

    private static double peak(
            FleetScenario scenario, FleetScenario.Link link, ToDoubleBiFunction<FleetScenario.Group, Double> perRadio) {
        return scenario.changesS()
                .map(second -> scenario.fleets().stream()
                        .filter(fleet -> fleet.link().equals(link))
                        .mapToDouble(fleet ->
                                fleet.radios() * perRadio.applyAsDouble(fleet, scenario.trafficAt(fleet, second)))
                        .sum())
                .max()
                .orElseThrow();
    }
}
