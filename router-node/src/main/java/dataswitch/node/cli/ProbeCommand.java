package dataswitch.node.cli;

import dataswitch.config.LinkSettings;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.read.SettingsReader;
import dataswitch.node.admin.Json;
import dataswitch.streams.drivers.LinkDrivers;
import dataswitch.streams.link.Probe;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code probe}. */
@Command(
        name = "probe",
        header = "Finds out what a radio, modem, router or SMS centre supports.",
        customSynopsis = {
            "dataswitch probe radio|modem DEVICE [KEY=VALUE...] [OPTIONS]",
            "       dataswitch probe router|smsc HOST:PORT [KEY=VALUE...] [OPTIONS]",
            "       dataswitch probe LINK --config FILE [OPTIONS]"
        },
        description = {
            "It connects, says what the peer supports and refuses, and proposes the link's settings. It sends no"
                    + " message unless you give --to. Stop a node that uses the same port or account first.",
            "%nKEY=VALUE is a setting of the link, such as baud=38400. Write a secret as 'password=$${NAME}', which"
                    + " takes it from the environment.%n"
        })
final class ProbeCommand extends Subcommand {
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+)}");
    private static final Pattern SECRET_KEY = Pattern.compile("pass.*|pin|startup");

    /** A kind of peer, with its link's type and the key that says where it is. */
    private record Peer(String type, String placeKey) {}

    private static final Map<String, Peer> PEERS = Map.of(
            "radio", new Peer("pei", "device"),
            "modem", new Peer("gsm-modem", "device"),
            "router", new Peer("sdr", "connect"),
            "smsc", new Peer("smpp", "connect"));

    @Parameters(index = "0", hidden = true, paramLabel = "PEER")
    private String name = "";

    @Parameters(index = "1..*", hidden = true)
    private List<String> arguments = List.of();

    @Option(
            names = {"-c", "--config"},
            paramLabel = "FILE",
            description = "Probe a link of this configuration.")
    private @Nullable Path config;

    @Option(names = "--to", paramLabel = "SUBSCRIBER", description = "Also send one text to this radio or phone.")
    private @Nullable String to;

    @Option(names = "--text", paramLabel = "TEXT", description = "That text. Default: ${DEFAULT-VALUE}.")
    private String text = "dataswitch probe";

    @Option(names = "--save", paramLabel = "FILE", description = "Save the findings and the dialogue, without secrets.")
    private @Nullable Path saved;

    private final List<String> report = new ArrayList<>();

    @Override
    public Integer call() throws InvalidConfiguration, IOException {
        Map<String, String> given = config == null ? givenSettings() : Map.of();
        LinkSettings link =
                config == null ? SettingsReader.readLink(name, resolved(given), "the command line") : linkIn(config);
        Probe probe = new Probe(
                name, Optional.ofNullable(to).map(it -> new Probe.Message(it, text)), this::print, System::nanoTime);
        try {
            new LinkDrivers(System::nanoTime, InstantSource.system()).probe(link, probe);
        } catch (IOException e) {
            probe.fail(String.valueOf(e.getMessage()));
        }
        printProposal(given, probe);
        if (saved != null) {
            report.addAll(List.of("", new Main.Version().getVersion()[0] + ", link type " + link.type()));
            report.addAll(probe.dialogue().lines(link.serialPort().isEmpty()));
            save(saved, String.join("\n", report) + "\n");
            out().println("\nSaved in " + saved + ". It has no secrets, but it can have addresses and serial numbers.");
        }
        return probe.hasFailed() ? Main.FAILED : Main.OK;
    }

    private void print(String line) {
        out().println(line);
        report.add(line);
    }

    private Map<String, String> givenSettings() {
        Peer peer = PEERS.get(name);
        if (peer == null) throw misuse("Name radio, modem, router or smsc, or a link with --config FILE.");
        if (arguments.isEmpty()) {
            throw misuse("Say where the " + name + " is: "
                    + (peer.placeKey.equals("device") ? "its serial port." : "HOST:PORT."));
        }
        Map<String, String> given = new LinkedHashMap<>();
        given.put("type", peer.type);
        given.put(peer.placeKey, arguments.get(0));
        for (String setting : arguments.subList(1, arguments.size())) {
            String[] sides = setting.split("=", 2);
            // The argument is not quoted, because it may be a secret.
            if (sides.length < 2) throw misuse("Write each setting as KEY=VALUE, without spaces around the =.");
            given.put(sides[0], sides[1]);
        }
        return given;
    }

    private Map<String, String> resolved(Map<String, String> given) {
        Map<String, String> values = new HashMap<>(given);
        values.replaceAll((key, value) -> {
            Matcher variable = VARIABLE.matcher(value);
            if (!variable.matches()) return value;
            return Optional.ofNullable(System.getenv(variable.group(1)))
                    .orElseThrow(() -> misuse("The environment has no variable " + variable.group(1) + "."));
        });
        return values;
    }

    private LinkSettings linkIn(Path file) throws InvalidConfiguration {
        if (!arguments.isEmpty()) throw misuse("With --config, give only the link's name.");
        List<LinkSettings> links = SettingsReader.read(file).links();
        return links.stream()
                .filter(link -> link.name().equals(name))
                .findAny()
                .orElseThrow(() -> misuse(file + " has no link " + name + ". Its links are "
                        + links.stream().map(LinkSettings::name).toList() + "."));
    }

    private void printProposal(Map<String, String> given, Probe probe) {
        Map<String, String> settings = new LinkedHashMap<>();
        given.forEach((key, value) -> settings.put(key, written(key, value)));
        settings.putAll(probe.proposals());
        if (settings.isEmpty() || (probe.hasFailed() && probe.proposals().isEmpty())) return;
        print("");
        print(config == null ? "Proposed settings:" : "Proposed settings, in addition to the link's own:");
        print("");
        print("links." + name + " {");
        settings.forEach((key, value) -> print("  " + key + " = " + value));
        print("}");
    }

    private String written(String key, String value) {
        if (VARIABLE.matcher(value).matches()) return value;
        if (SECRET_KEY.matcher(key).matches()) {
            return "${" + (name + "_" + key).toUpperCase(Locale.ROOT).replace('-', '_') + "}";
        }
        return value.matches("[\\w-]+") ? value : Json.MAPPER.valueToTree(value).toString();
    }
}
