package dataswitch.node.cli;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.hocon.TextFile;
import dataswitch.loadtest.endpoint.TestEndpoint;
import dataswitch.loadtest.replay.AddressMapping;
import dataswitch.loadtest.replay.CaptureSummary;
import dataswitch.loadtest.replay.ReplaySchedule;
import dataswitch.loadtest.replay.Target;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What {@code replay} plays, where to and how fast. */
final class ReplayOptions {
    private static final int MAX_FLEETS = 1_000_000;
    private static final Pattern TOKEN = Pattern.compile("([\\w.-]+)\\s*=\\s*(\"?)([!-~]+)\\2");

    @Option(
            names = "--to",
            paramLabel = "[PORT=]ENDPOINT",
            description = "A target, and the gateway or port in the files that it plays: by default the one with its"
                    + " own number, or else the only likely one. Repeat it for each. An endpoint is one of "
                    + TestEndpoint.EXAMPLES
                    + ", or app HOST:PORT for clients. In place of its PI, pei takes status, type1, type2 or type3. Add"
                    + " dimetra for that dialect, and text or raw if the gateway's format is not its default.")
    private List<String> targets = new ArrayList<>();

    @Option(
            names = "--speed",
            paramLabel = "N|max",
            description = "N times the original pace, or flat out. Default: 1.")
    private String speed = "1";

    @Option(names = "--fleets", paramLabel = "N", description = "Play N copies, each with addresses of its own.")
    private int fleets = 1;

    @Option(names = "--max-gap", paramLabel = "TIME", description = "Shorten longer pauses in the files to this.")
    private Duration maxGap = Duration.ofDays(365);

    @Option(
            names = "--map",
            paramLabel = "'SERVICE PATTERN=FIRST'",
            description = "Number the stand-ins of those who match from FIRST on, as in 'sds *=7000'. A pattern of"
                    + " one address is shared by all fleets.")
    private List<String> mappings = new ArrayList<>();

    @Option(
            names = "--service",
            paramLabel = "PORT=SERVICE",
            description = "The service of a port that headers name, where the files and its addresses do not tell.")
    private Map<Integer, Service> services = new HashMap<>();

    @Option(
            names = "--switch",
            paramLabel = "ADDRESS",
            description = "An address of the switch in a capture. Only what was sent to it is played. Default: the"
                    + " receiver with the most peers.")
    private List<String> switches = new ArrayList<>();

    @Option(names = "--beyond-loopback", description = "Allow a target that is not on loopback.")
    private boolean beyondLoopback;

    @Option(
            names = "--keep-numbers",
            description = "Replace only IP addresses. The switch is asked first, and must have no link but"
                    + " those that replay simulates.")
    private boolean keepsNumbers;

    @Option(
            names = "--client-tokens",
            paramLabel = "FILE",
            description = "For the target app: a line NAME=TOKEN for each client.")
    private @Nullable Path tokenFile;

    boolean keepsNumbers() {
        return keepsNumbers;
    }

    /** What two replays must share to be comparable, besides their traffic. */
    Map<String, String> setup() {
        return new TreeMap<>(Map.of(
                "speed", speed, "number of fleets", String.valueOf(fleets), "longest gap", maxGap.toMillis() + " ms"));
    }

    /** An error does not quote the line, which may hold a token. */
    private Map<String, String> tokens(Subcommand command) throws InvalidConfiguration {
        Map<String, String> tokens = new HashMap<>();
        List<String> lines = tokenFile == null
                ? List.of()
                : TextFile.read(tokenFile).lines().map(String::strip).toList();
        for (int i = 0; i < lines.size(); i++) {
            if (lines.get(i).isEmpty() || lines.get(i).startsWith("#")) continue;
            Matcher line = TOKEN.matcher(lines.get(i));
            if (!line.matches()) throw command.misuse(tokenFile + ":" + (i + 1) + ": write a client as NAME=TOKEN.");
            tokens.put(line.group(1).toLowerCase(Locale.ROOT), line.group(3));
        }
        return tokens;
    }

    List<Target> targets(Subcommand command) throws InvalidConfiguration {
        if (targets.isEmpty()) {
            throw command.misuse("Name a target, as in --to 'udp 127.0.0.1:6400'. --list shows what the files hold.");
        }
        Map<String, String> tokens = tokens(command);
        List<Target> parsed = each(command, "--to", targets, text -> Target.parse(text, tokens));
        for (Target target : parsed) {
            if (!target.testEndpoint().isLoopback() && !beyondLoopback) {
                throw command.misuse("'" + target.text() + "' is not on loopback. If it is a switch for tests, add"
                        + " --beyond-loopback.");
            }
        }
        return parsed;
    }

    ReplaySchedule schedule(Subcommand command) {
        if (fleets < 1 || fleets > MAX_FLEETS) throw command.misuse("--fleets must be from 1 to " + MAX_FLEETS + ".");
        if (isFlatOut()) return new ReplaySchedule(Double.POSITIVE_INFINITY, fleets, maxGap);
        double factor = speed.matches("\\d*\\.?\\d+[xX]?") ? Double.parseDouble(speed.replaceAll("[xX]", "")) : 0;
        if (factor <= 0) throw command.misuse("--speed must be a number above 0, such as 10 or 0.5, or max.");
        return new ReplaySchedule(factor, fleets, maxGap);
    }

    boolean isFlatOut() {
        return speed.equalsIgnoreCase("max");
    }

    List<AddressMapping> mappings(Subcommand command) {
        return each(command, "--map", mappings, AddressMapping::parse);
    }

    Map<Integer, Service> services(CaptureSummary summary, Map<Integer, Service> ofTheSwitch) {
        Map<Integer, Service> known = new HashMap<>(services);
        summary.recordedPorts().forEach((recordedPort, counts) -> {
            if (counts.isRecorded()) known.putIfAbsent(recordedPort.port(), recordedPort.service());
        });
        ofTheSwitch.forEach(known::putIfAbsent);
        return known;
    }

    Set<IpAddress> switches(Subcommand command) {
        return new LinkedHashSet<>(each(
                command,
                "--switch",
                switches,
                text -> IpAddress.parse(text).orElseThrow(() -> new IllegalArgumentException("it is no IP address"))));
    }

    private static <T> List<T> each(Subcommand command, String option, List<String> texts, Function<String, T> parser) {
        List<T> values = new ArrayList<>();
        for (String text : texts) {
            try {
                values.add(parser.apply(text));
            } catch (IllegalArgumentException e) {
                throw command.misuse(option + " '" + text + "': " + e.getMessage() + ".");
            }
        }
        return values;
    }
}
