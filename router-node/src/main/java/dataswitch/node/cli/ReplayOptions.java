package dataswitch.node.cli;

import dataswitch.loadtest.endpoint.TestEndpoint;
import dataswitch.loadtest.replay.AddressMapping;
import dataswitch.loadtest.replay.CaptureSummary;
import dataswitch.loadtest.replay.ReplaySchedule;
import dataswitch.loadtest.replay.Target;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import picocli.CommandLine.Option;

/** What {@code replay} plays, where to and how fast. */
final class ReplayOptions {
    private static final int MAX_FLEETS = 1_000_000;

    @Option(
            names = "--to",
            paramLabel = "[PORT=]ENDPOINT",
            description = "A target, and the gateway or port in the files that it plays: by default the one with its"
                    + " own number, or else the only likely one. Repeat it for each. An endpoint is one of "
                    + TestEndpoint.EXAMPLES
                    + ".")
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

    List<Target> targets(Subcommand command) {
        if (targets.isEmpty()) {
            throw command.misuse("Name a target, as in --to 'udp 127.0.0.1:6400'. --list shows what the files hold.");
        }
        List<Target> parsed = each(command, "--to", targets, Target::parse);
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

    Map<Integer, Service> services(CaptureSummary summary) {
        Map<Integer, Service> known = new HashMap<>(services);
        summary.recordedPorts().forEach((recordedPort, counts) -> {
            if (counts.isRecorded()) known.putIfAbsent(recordedPort.port(), recordedPort.service());
        });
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
