package dataswitch.node.load;

import dataswitch.config.error.ConfigError;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.loadtest.endpoint.AddressRange;
import dataswitch.loadtest.endpoint.TestEndpoint;
import dataswitch.loadtest.load.Body;
import dataswitch.loadtest.load.Flow;
import dataswitch.loadtest.load.Pace;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads one flow of a scenario. */
final class FlowReader {
    private static final int MAX_ADDRESSES = 8_000_000;
    private static final int MAX_RATE = 10_000_000;
    private static final Pattern SIZE = Pattern.compile("(\\d{1,8})(?: ?- ?(\\d{1,8}))?");
    /** The longest header, which names an IPv6 address. */
    private static final int HEADER_BYTES = 53;

    /** The settings that all flows share. */
    record Test(Duration duration, boolean search, boolean mayLeaveLoopback, List<ConfigError> errors) {}

    private enum Routing {
        USER,
        SWITCH
    }

    private final Section section;
    private final Test test;

    FlowReader(Section section, Test test) {
        this.section = section;
        this.test = test;
    }

    static Optional<Double> rate(Value value) {
        return value.decimal(0, MAX_RATE);
    }

    /** Reads every key even after an error, so that all errors are reported together. */
    Optional<Flow> flow(String name) {
        int errorsBefore = test.errors.size();
        TestEndpoint fallback = TestEndpoint.parse("udp 1");
        Optional<TestEndpoint> given =
                section.require("in", "in = \"udp 127.0.0.1:6400\"").flatMap(FlowReader::testEndpoint);
        TestEndpoint in = given.orElse(fallback);
        TestEndpoint out = section.get("out").flatMap(FlowReader::testEndpoint).orElse(in);
        if (!section.has("out") && (in instanceof TestEndpoint.DirectIp || in instanceof TestEndpoint.Smtp)) {
            addError(
                    "this 'in' endpoint cannot be the 'out' endpoint too", "Add out, with the link's connect address.");
        }
        Optional<Integer> fleet = section.get("fleet").flatMap(it -> it.integer(1, MAX_ADDRESSES));
        Optional<Integer> senders = section.only(!section.has("fleet"), "senders", "the fleet sends")
                .flatMap(it -> it.integer(1, MAX_ADDRESSES));
        AddressRange from = range(
                "first-sender",
                in.service(),
                firstSender(in),
                fleet.or(() -> senders).orElse(1));
        AddressRange to = range(
                "first-destination",
                out.service(),
                firstDestination(out),
                section.get("destinations")
                        .flatMap(it -> it.integer(1, MAX_ADDRESSES))
                        .orElse(1));
        Flow flow = new Flow(name, in, out, from, to, routing(out, to), pace(fleet), body(in, out), concurrency(in));
        if (given.isEmpty() || test.errors.size() > errorsBefore) return Optional.empty();
        checkWhole(flow);
        return Optional.of(flow);
    }

    private void checkWhole(Flow flow) {
        if (!test.mayLeaveLoopback && !flow.isLoopback()) {
            addError(
                    "the flow's endpoints or destinations are not all on loopback",
                    "If it is meant to leave this machine, say so with --beyond-loopback.");
        }
        if (flow.pace() instanceof Pace.ClosedLoop) {
            if (test.search) addError("a search needs a rate to change", "Give one in place of in-flight.");
        } else if (flow.count(test.duration.toNanos()) == Flow.MAX_DELIVERIES / flow.copies()) {
            addError("the flow has more than two billion deliveries", "Shorten the test, or split the flow in two.");
        }
    }

    private static Optional<TestEndpoint> testEndpoint(Value value) {
        return value.parsed(TestEndpoint::parse, "Write one of " + TestEndpoint.EXAMPLES + ".");
    }

    private static Subscriber firstSender(TestEndpoint in) {
        if (in instanceof TestEndpoint.Ip ip
                && !(ip.isLoopback() && ip.endpoint().host().isV4())) {
            return ip.endpoint().host().isV4() ? IpAddress.v4(0) : new IpAddress(0, 0);
        }
        return AddressRange.firstSender(in.service());
    }

    /**
     * A bare port means 127.0.0.1, which is usually the switch's own address. So that address is not a default
     * destination.
     */
    private static Subscriber firstDestination(TestEndpoint out) {
        return out instanceof TestEndpoint.Ip ip && !ip.endpoint().host().equals(IpAddress.v4(0x7F00_0001))
                ? ip.endpoint().host()
                : AddressRange.firstDestination(out.service());
    }

    private AddressRange range(String key, Service service, Subscriber otherwise, int count) {
        Subscriber first = section.get(key)
                .flatMap(value -> value.parsed(
                        text -> Optional.ofNullable(service.subscriber(Bytes.utf8(text)))
                                .orElseThrow(() -> new IllegalArgumentException("it is no address on " + service)),
                        "Write one like " + AddressRange.firstSender(service) + "."))
                .orElse(otherwise);
        try {
            return new AddressRange(first, count);
        } catch (IllegalArgumentException e) {
            addError(String.valueOf(e.getMessage()), "Set " + key + " to the start of a block that has room for them.");
            return new AddressRange(first, 1);
        }
    }

    private Flow.Routing routing(TestEndpoint out, AddressRange destinations) {
        boolean byHeader = section.get("routing")
                        .flatMap(it -> it.choice(Routing.class))
                        .orElse(section.has("fleet") ? Routing.SWITCH : Routing.USER)
                == Routing.USER;
        Optional<Integer> copies = section.only(!byHeader, "copies", "a header names one destination")
                .flatMap(it -> it.integer(1, Math.min(destinations.count(), 10_000)));
        Optional<Integer> gateway = section.only(byHeader, "gateway", "there is no header")
                .flatMap(it -> it.integer(0, Address.MAX_PORT))
                .or(() -> gatewayOf(out));
        if (!byHeader) return new Flow.ByRoute(copies.orElse(1));
        if (gateway.isEmpty() && !section.has("gateway")) {
            addError(
                    "the header needs the identifier of the gateway at the 'out' endpoint",
                    "Add it, as in gateway = 100.");
        }
        return new Flow.ByHeader(gateway.orElse(0));
    }

    private static Optional<Integer> gatewayOf(TestEndpoint out) {
        if (out instanceof TestEndpoint.Ip ip) return Optional.of(ip.endpoint().port());
        if (out instanceof TestEndpoint.Sdr sdr) return Optional.of(sdr.pi());
        return out instanceof TestEndpoint.Pei pei ? Optional.of(pei.pi()) : Optional.empty();
    }

    private Pace pace(Optional<Integer> fleet) {
        List<String> kinds = Stream.of("rate", "burst", "fleet", "in-flight")
                .filter(section::has)
                .toList();
        if (kinds.size() > 1) addError(String.join(" and ", kinds) + " each set the pace", "Keep one of them.");
        Optional<Duration> every = section.only(
                        section.has("burst") || section.has("fleet"), "every", "it goes with burst or fleet")
                .flatMap(Value::duration);
        Optional<Double> rate = section.get("rate").flatMap(FlowReader::rate);
        Optional<Double> rampTo = section.only(kinds.isEmpty() || section.has("rate"), "ramp-to", "it goes with rate")
                .flatMap(FlowReader::rate);
        Optional<Integer> burst = section.get("burst").flatMap(it -> it.integer(1, MAX_RATE));
        Optional<Integer> inFlight = section.get("in-flight").flatMap(it -> it.integer(1, MAX_RATE));
        if (inFlight.isPresent()) return new Pace.ClosedLoop(inFlight.get());
        if (burst.isPresent()) return new Pace.Bursts(burst.get(), every.orElse(Duration.ofSeconds(1)));
        if (fleet.isPresent()) {
            return new Pace.Constant(
                    fleet.get() * 1e9 / every.orElse(Duration.ofSeconds(30)).toNanos());
        }
        double start = rate.orElse(rampTo.isPresent() ? 0.0 : 100.0);
        if (start + rampTo.orElse(0.0) == 0) addError("the rate is 0", "Raise it, or remove the flow.");
        return rampTo.isPresent() ? new Pace.Ramp(start, rampTo.get()) : new Pace.Constant(start);
    }

    private Body body(TestEndpoint in, TestEndpoint out) {
        int most = Math.min(maxBytes(in), maxBytes(out));
        String cure =
                "Write sizes from " + Body.MIN_BYTES + " to " + most + " bytes, like 40, 20-200 or a list of these.";
        Optional<List<List<Body.Range>>> sizes = section.only(
                        !section.has("fleet"), "size", "a fleet sends tracking records")
                .flatMap(value -> value.listOf(it -> it.parsed(text -> ranges(text, most), cure)));
        if (section.has("fleet")) return new Body.Tracking();
        return new Body.Filler(sizes.orElse(List.of(List.of(new Body.Range(40, 40)))).stream()
                .flatMap(List::stream)
                .toList());
    }

    private static List<Body.Range> ranges(String text, int most) {
        List<Body.Range> ranges = new ArrayList<>();
        for (String part : text.split(",", -1)) {
            Matcher size = SIZE.matcher(part.strip());
            if (!size.matches()) throw new IllegalArgumentException("it is not a number of bytes");
            int from = Integer.parseInt(size.group(1));
            int to = size.group(2) == null ? from : Integer.parseInt(size.group(2));
            if (from < Body.MIN_BYTES || to < from || to > most) {
                throw new IllegalArgumentException("it is out of range");
            }
            ranges.add(new Body.Range(from, to));
        }
        return ranges;
    }

    /** The simulated handsets do not split or join messages, so on TETRA a telegram must fit one message. */
    private static int maxBytes(TestEndpoint testEndpoint) {
        return switch (testEndpoint.service()) {
            case UDP -> 65_507 - HEADER_BYTES;
            case TCP -> 1 << 20;
            case SDS -> 110;
            case SMS, EMAIL, APP -> 15_000;
            case SBD -> 1800;
        };
    }

    private OptionalInt concurrency(TestEndpoint in) {
        boolean dials =
                in.service() == Service.TCP || in instanceof TestEndpoint.DirectIp || in instanceof TestEndpoint.Smtp;
        Optional<Value> connections = section.only(dials, "connections", "only tcp, directip and smtp make them");
        Optional<Value> window = section.only(in instanceof TestEndpoint.Smpp, "window", "only smpp has one");
        return connections
                .or(() -> window)
                .flatMap(it -> it.integer(1, 4096))
                .map(OptionalInt::of)
                .orElse(OptionalInt.empty());
    }

    private void addError(String problem, String cure) {
        test.errors.add(new ConfigError(section.origin(), problem, cure));
    }
}
