package dataswitch.node.load;

import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.hocon.HoconFile;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.loadtest.fleet.FleetScenario;
import dataswitch.loadtest.load.FleetPlan;
import dataswitch.loadtest.load.Flow;
import dataswitch.loadtest.load.Scenario;
import dataswitch.loadtest.load.Thresholds;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads a scenario from a file, from flags, or from both, with one set of rules. */
public final class ScenarioReader {
    private static final Duration DURATION = Duration.ofSeconds(10);
    private static final Duration LONGEST = Duration.ofHours(24);

    private final List<ConfigError> errors = new ArrayList<>();
    private final Section flags;
    private final Section file;

    private ScenarioReader(Optional<Path> path, Map<String, String> given) throws InvalidConfiguration {
        flags = HoconFile.of(given, "the command line", errors);
        file = path.isPresent() ? HoconFile.read(path.get(), errors) : flags;
    }

    /** Without a file, the flags describe the only flow. Flags for the whole test override the file's keys. */
    public static Scenario read(Optional<Path> file, Map<String, String> flags, boolean mayLeaveLoopback)
            throws InvalidConfiguration {
        return read(file, flags, mayLeaveLoopback, true);
    }

    /** Without {@code startsSwitch}, the key {@code switch} is ignored. */
    public static Scenario read(
            Optional<Path> file, Map<String, String> flags, boolean mayLeaveLoopback, boolean startsSwitch)
            throws InvalidConfiguration {
        return new ScenarioReader(file, flags).scenario(file.isPresent(), mayLeaveLoopback, startsSwitch);
    }

    private Scenario scenario(boolean hasFile, boolean mayLeaveLoopback, boolean startsSwitch)
            throws InvalidConfiguration {
        boolean hasFleets = hasFile && file.has("fleets");
        Duration duration = time("duration", Duration.ofMillis(1)).orElse(DURATION);
        Duration warmUp = time("warm-up", Duration.ZERO).orElse(Duration.ZERO);
        Duration lossTimeout = time("patience", Duration.ofMillis(200)).orElse(Duration.ofSeconds(hasFleets ? 15 : 3));
        boolean search = get("search").flatMap(Value::onOff).orElse(false);
        Thresholds thresholds = new Thresholds(
                allowance("max-lost"),
                allowance("max-doubled"),
                allowance("max-reordered"),
                get("max-p99").flatMap(Value::duration),
                get("min-rate").flatMap(FlowReader::rate),
                get("ledger-must-agree").flatMap(Value::onOff).orElse(false));
        if (hasFleets) {
            Optional<FleetPlan> plan = Optional.of(fleets(duration, mayLeaveLoopback, startsSwitch));
            return new Scenario(List.of(), duration, Duration.ZERO, lossTimeout, false, thresholds, plan);
        }
        refuse("it goes with fleets", "seed", "max-emergency-time", "switch");
        FlowReader.Test test = new FlowReader.Test(duration, search, mayLeaveLoopback, errors);
        List<Flow> flows = hasFile
                ? flows(test)
                : new FlowReader(flags, test).flow("load").stream().toList();
        finish();
        return new Scenario(flows, duration, warmUp, lossTimeout, search, thresholds);
    }

    private void finish() throws InvalidConfiguration {
        file.section("shared"); // The user's own keys, for use in substitutions.
        file.rejectUnknownKeys();
        if (!errors.isEmpty()) throw new InvalidConfiguration(errors);
    }

    private FleetPlan fleets(Duration duration, boolean mayLeaveLoopback, boolean startsSwitch)
            throws InvalidConfiguration {
        refuse("the scenario has fleets", "flows", "warm-up", "search");
        Duration written = flags.has("duration")
                ? file.get("duration").flatMap(Value::duration).orElse(duration)
                : duration;
        int seed = get("seed").flatMap(it -> it.integer(0, Integer.MAX_VALUE)).orElse(1);
        Optional<Duration> maxEmergencyTime = get("max-emergency-time").flatMap(Value::duration);
        Optional<Value> switchKey = file.get("switch").filter(any -> startsSwitch);
        Optional<Path> switchFile = switchKey.flatMap(Value::file);
        FleetsReader reader = new FleetsReader(file, mayLeaveLoopback, errors);
        FleetScenario scenario = reader.read(seed, written, duration);
        if (errors.isEmpty() && switchFile.isPresent()) {
            SwitchFileCheck.check(switchKey.orElseThrow(), switchFile.get(), reader.playedLinks());
        }
        finish();
        return new FleetPlan(scenario, maxEmergencyTime, switchFile);
    }

    private void refuse(String reason, String... keys) {
        for (String key : keys) {
            get(key).ifPresent(it -> it.fault(key + " has no effect here: " + reason, "Remove it."));
        }
    }

    private List<Flow> flows(FlowReader.Test test) {
        Optional<Value> block = file.require("flows", "flows.dispatch { in = \"udp 127.0.0.1:6400\", rate = 1000 }");
        List<Value> entries =
                block.flatMap(Value::section).map(Section::entries).orElse(List.of());
        if (block.filter(Value::isBlock).isPresent() && (entries.isEmpty() || entries.size() > Scenario.MAX_FLOWS)) {
            block.get().fault("there are " + entries.size() + " flows", "Name from 1 to " + Scenario.MAX_FLOWS + ".");
        }
        List<Flow> flows = new ArrayList<>();
        for (Value entry : entries) {
            entry.section().ifPresent(section -> {
                new FlowReader(section, test).flow(entry.key()).ifPresent(flow -> {
                    flows.stream()
                            .filter(other -> other.in().equals(flow.in())
                                    && !other.concurrency().equals(flow.concurrency()))
                            .findFirst()
                            .ifPresent(other -> entry.fault(
                                    "it shares its 'in' endpoint with " + other.name()
                                            + ", whose connections or window differ",
                                    "Give both the same."));
                    flows.add(flow);
                });
                section.rejectUnknownKeys();
            });
        }
        return flows;
    }

    private Optional<Value> get(String key) {
        Optional<Value> written = file.get(key);
        return flags.get(key).or(() -> written);
    }

    private Optional<Duration> time(String key, Duration shortest) {
        return get(key).flatMap(value -> value.duration(shortest)
                .flatMap(time -> time.compareTo(LONGEST) > 0
                        ? value.fault(key + " is over 24 hours", "Shorten it.")
                        : Optional.of(time)));
    }

    private Optional<Thresholds.Allowance> allowance(String key) {
        return get(key).flatMap(value -> value.parsed(Thresholds.Allowance::parse, "Write it like 0 or 0.1%."));
    }
}
