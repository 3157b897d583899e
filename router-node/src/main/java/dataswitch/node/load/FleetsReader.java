package dataswitch.node.load;

import dataswitch.config.error.ConfigError;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.value.Secret;
import dataswitch.loadtest.cell.MovingRadios;
import dataswitch.loadtest.endpoint.TestEndpoint;
import dataswitch.loadtest.fleet.FleetScenario;
import dataswitch.protocol.Address;
import dataswitch.protocol.Position;
import dataswitch.protocol.TetraAddress;
import java.net.URI;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads the blocks {@code links}, {@code clients}, {@code fleets} and {@code events} of a scenario. */
final class FleetsReader {
    static final String BEYOND_LOOPBACK = "If it is meant to leave this machine, say so with --beyond-loopback.";
    static final int MAX_RADIOS = 200_000;

    private static final int MAX_ENTRIES = 100;
    private static final int MAX_HOURLY = 360_000;
    private static final Position CENTRE = new Position(-33.93, 18.46);
    private static final List<Integer> STATUSES =
            IntStream.rangeClosed(0x8001, 0x8008).boxed().toList();

    private final Section file;
    private final boolean mayLeaveLoopback;
    private final List<ConfigError> errors;
    private final Map<String, LinkReader.Declared> links = new LinkedHashMap<>();
    private final Map<String, FleetScenario.Client> clients = new LinkedHashMap<>();
    private final Map<String, FleetScenario.Group> fleets = new LinkedHashMap<>();

    FleetsReader(Section file, boolean mayLeaveLoopback, List<ConfigError> errors) {
        this.file = file;
        this.mayLeaveLoopback = mayLeaveLoopback;
        this.errors = errors;
    }

    /** The events are written for a test of the length {@code written}, and are moved to fit {@code duration}. */
    FleetScenario read(long seed, Duration written, Duration duration) {
        file.require("links", "links.router { at = \"sdr 127.0.0.1:4176\", simple-pis = on }");
        file.require("clients", "clients.dispatch { url = \"ws://127.0.0.1:8081\", token = ${DISPATCH_TOKEN} }");
        forEach("links", this::readLink);
        forEach("clients", this::readClient);
        forEach("fleets", this::readFleet);
        EventReader eventReader = new EventReader(fleets, names("fleets"), written);
        forEach("events", eventReader::read);
        double factor = (double) duration.toNanos() / (double) written.toNanos();
        FleetScenario scenario = new FleetScenario(
                List.copyOf(fleets.values()),
                eventReader.events().stream().map(event -> event.scaled(factor)).toList(),
                seed);
        if (errors.isEmpty()) {
            eventReader.checkRadios(scenario);
            links.values().forEach(link -> LinkReader.checkPace(link, scenario));
        }
        return scenario;
    }

    /** Returns the links that a fleet uses. */
    List<LinkReader.Declared> playedLinks() {
        return links.values().stream()
                .filter(it ->
                        fleets.values().stream().anyMatch(fleet -> fleet.link().equals(it.link())))
                .toList();
    }

    private void forEach(String block, BiConsumer<Value, Section> reader) {
        Value value = file.get(block).orElse(null);
        List<Value> entries = value == null
                ? List.of()
                : value.section().map(Section::entries).orElse(List.of());
        int least = block.equals("events") ? 0 : 1;
        if (value != null && value.isBlock() && (entries.size() < least || entries.size() > MAX_ENTRIES)) {
            value.fault("there are " + entries.size() + " " + block, "Name from " + least + " to " + MAX_ENTRIES + ".");
        }
        for (Value entry : entries) {
            entry.section().ifPresent(section -> {
                reader.accept(entry, section);
                section.rejectUnknownKeys();
            });
        }
    }

    /** Includes the entries that have errors, so that a use of such an entry is not a second error. */
    private List<String> names(String block) {
        return file.get(block).filter(Value::isBlock).flatMap(Value::section).stream()
                .flatMap(section -> section.entries().stream())
                .map(Value::key)
                .toList();
    }

    static Optional<String> nameAmong(List<String> names, Value value) {
        return value.text()
                .flatMap(name -> names.contains(name)
                        ? Optional.of(name)
                        : value.fault(
                                "the scenario has no \"" + name + "\" for " + value.key(),
                                names.isEmpty() ? "Add it." : "Use one of " + String.join(", ", names) + "."));
    }

    private void readLink(Value entry, Section section) {
        LinkReader.read(entry, section, mayLeaveLoopback).ifPresent(declared -> {
            links.values().stream()
                    .filter(other -> placeOf(other).equals(placeOf(declared)))
                    .forEach(other -> entry.fault(
                            "it is at the same place as " + other.link().name(), "Let the fleets share one link."));
            links.put(entry.key(), declared);
        });
    }

    private static String placeOf(LinkReader.Declared declared) {
        TestEndpoint endpoint = declared.link().endpoint();
        return endpoint instanceof TestEndpoint.Sdr sdr
                ? sdr.endpoint().toString()
                : ((TestEndpoint.Pei) endpoint).device().normalize().toString();
    }

    private void readClient(Value entry, Section section) {
        Optional<URI> url = section.require("url", "url = \"ws://127.0.0.1:8081\"")
                .flatMap(it -> it.parsed(
                        FleetsReader::url, "Write it like \"http://127.0.0.1:8081\" or \"ws://127.0.0.1:8081\"."));
        Optional<Secret> token =
                section.require("token", "token = ${DISPATCH_TOKEN}").flatMap(Value::token);
        if (url.isEmpty() || token.isEmpty()) return;
        if (!mayLeaveLoopback && !url.get().getHost().matches("127(\\.\\d{1,3}){3}|\\[::1]|localhost")) {
            entry.fault("the client's url is not on loopback", BEYOND_LOOPBACK);
        }
        FleetScenario.Client client =
                new FleetScenario.Client(entry.key(), url.get(), token.get().reveal());
        clients.values().stream()
                .filter(other -> other.token().equals(client.token()))
                .forEach(other -> entry.fault(
                        "it has the token of " + other.name() + ", so both would read one inbox",
                        "Let the fleets share one client."));
        clients.put(entry.key(), client);
    }

    private static URI url(String text) {
        if (!text.matches("(http|ws)s?://[^/@?#]+/?")) {
            throw new IllegalArgumentException("it must be http, https, ws or wss, with only a host and a port");
        }
        URI url = URI.create(text);
        if (url.getHost() == null || url.getPort() > Address.MAX_PORT) {
            throw new IllegalArgumentException("its host or port is wrong");
        }
        return url;
    }

    private void readFleet(Value entry, Section section) {
        Optional<LinkReader.Declared> link = section.require("link", "link = router")
                .flatMap(it -> nameAmong(names("links"), it))
                .map(links::get);
        Optional<FleetScenario.Client> client = section.require("client", "client = dispatch")
                .flatMap(it -> nameAmong(names("clients"), it))
                .map(clients::get);
        Optional<Radios> radios = section.require("radios", "radios = \"7000-7099\"")
                .flatMap(it -> it.parsed(Radios::parse, "Write a range of up to 200,000 ISSIs, like \"7000-7099\"."));
        int switchedOff = section.get("switched-off")
                .flatMap(it -> it.integer(0, radios.map(Radios::count).orElse(MAX_RADIOS)))
                .orElse(0);
        int textGateway = section.get("text-gateway")
                .flatMap(it -> it.integer(0, Address.MAX_PORT))
                .orElse(130);
        FleetScenario.Movement movement = movement(section);
        FleetScenario.Statuses statuses = statuses(section);
        FleetScenario.Hourly hourly = hourly(section.section("each-hour"));
        if (link.isEmpty() || client.isEmpty() || radios.isEmpty()) return;
        FleetScenario.Group fleet = new FleetScenario.Group(
                entry.key(),
                link.get().link(),
                client.get(),
                radios.get().first,
                radios.get().count,
                switchedOff,
                textGateway,
                movement,
                statuses,
                hourly);
        check(entry, fleet);
        fleets.put(entry.key(), fleet);
    }

    private void check(Value entry, FleetScenario.Group fleet) {
        if (fleet.link().isRouter() && fleet.sendsStatuses()) {
            entry.fault(
                    fleet.name() + " sends statuses, but a router carries none",
                    "Remove its statuses and its emergency-status, or put it on a pei link.");
        }
        for (FleetScenario.Group other : fleets.values()) {
            if (fleet.has(other.firstIssi()) || other.has(fleet.firstIssi())) {
                entry.fault("it shares radios with " + other.name(), "Give each fleet a range of its own.");
            }
        }
        TestEndpoint endpoint = fleet.link().endpoint();
        int host = endpoint instanceof TestEndpoint.Sdr sdr ? sdr.issi() : ((TestEndpoint.Pei) endpoint).issi();
        if (fleet.has(host)) {
            entry.fault("its radios include " + host + ", which is the ISSI of its link", "Change one of them.");
        }
    }

    private static FleetScenario.Movement movement(Section section) {
        return new FleetScenario.Movement(
                section.get("centre").flatMap(Value::position).orElse(CENTRE),
                section.get("driving")
                        .flatMap(it -> it.parsed(FleetsReader::drivingShare, "Write a share from 0% to 85%."))
                        .orElse(0.3),
                section.get("report-every")
                        .flatMap(it -> it.duration(Duration.ofSeconds(1)))
                        .orElse(Duration.ofSeconds(30)));
    }

    private static double drivingShare(String text) {
        if (!text.matches("\\d{1,3}(\\.\\d+)? ?%")) throw new IllegalArgumentException("it is no percentage");
        double share = Double.parseDouble(text.replace("%", "")) / 100;
        if (share > MovingRadios.MAX_DRIVING_SHARE) {
            throw new IllegalArgumentException("it leaves no room for those that walk");
        }
        return share;
    }

    private static FleetScenario.Statuses statuses(Section section) {
        Optional<Value> emergencyKey = section.get("emergency-status");
        Optional<Integer> emergency = emergencyKey.flatMap(FleetsReader::status);
        List<Integer> numbers = section.get("status-numbers")
                .flatMap(it -> it.listOf(FleetsReader::status))
                .orElse(STATUSES);
        if (emergency.filter(numbers::contains).isPresent()) {
            emergencyKey.orElseThrow().fault("it is also an ordinary status", "Give status-numbers without it.");
        }
        return new FleetScenario.Statuses(numbers, emergency);
    }

    private static Optional<Integer> status(Value value) {
        return value.parsed(
                text -> {
                    if (!text.matches("\\d{1,5}|0[xX]\\p{XDigit}{1,4}")) {
                        throw new IllegalArgumentException("it is no number");
                    }
                    int status = text.matches("\\d+") ? Integer.parseInt(text) : Integer.decode(text);
                    if (status > 0xFFFF || status >> 10 == 0x7C00 >> 10) {
                        throw new IllegalArgumentException("it is no status");
                    }
                    return status;
                },
                "Write a number up to 65535, like 32772 or 0x8004. 0x7C00 to 0x7FFF are delivery reports.");
    }

    private static FleetScenario.Hourly hourly(Section section) {
        ToDoubleFunction<String> rate =
                key -> section.get(key).flatMap(it -> it.decimal(0, MAX_HOURLY)).orElse(0.0);
        FleetScenario.Hourly hourly = new FleetScenario.Hourly(
                rate.applyAsDouble("statuses"),
                rate.applyAsDouble("texts-sent"),
                rate.applyAsDouble("texts-received"),
                rate.applyAsDouble("emergencies"));
        section.rejectUnknownKeys();
        return hourly;
    }

    private record Radios(int first, int count) {
        private static final Pattern RANGE = Pattern.compile("(\\d{1,8})(?: ?- ?(\\d{1,8}))?");

        static Radios parse(String text) {
            Matcher range = RANGE.matcher(text);
            if (!range.matches()) throw new IllegalArgumentException("it is no range of ISSIs");
            int first = Integer.parseInt(range.group(1));
            int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
            if (first < 1 || last < first || last >= TetraAddress.MAX_SSI || last - first >= MAX_RADIOS) {
                throw new IllegalArgumentException("it is out of range");
            }
            return new Radios(first, last - first + 1);
        }
    }
}
