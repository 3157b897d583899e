package dataswitch.node.manual;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.read.SettingsReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the keys that the readers accept. It gives them an unknown key, and the resulting fault lists the keys of that
 * block. A path has {@code *} for a name that the user chooses. A path inside a link or a gateway starts with the kind
 * of that link or gateway.
 */
final class SettingsProbe {
    private static final String UNKNOWN = "zzzzzzzzzzzzzzzz";
    private static final Pattern LISTED =
            Pattern.compile("unknown key \"" + UNKNOWN + "\".*The keys here are: (.*)\\.");
    /** A name that is valid for a gateway, a repeater, a radio and anything else that the user names. */
    private static final String NAME = "7";

    /** A client's name must start with a letter. */
    private static final String CLIENT = "c7";

    private static final String LINK = "links.7";
    private static final String GATEWAY = "applications.7.gateways.7";

    /** A block to probe. There is a seed for each setting that makes a reader accept further keys. */
    private record Seed(String kind, String path, String settings) {}

    private static final List<Seed> SEEDS = List.of(
            new Seed("", "", ""),
            new Seed("cluster", "cluster", "dns = nodes"),
            new Seed("pei", LINK, "type = pei"),
            new Seed("sdr", LINK, "type = sdr"),
            new Seed("tetra-plugin", LINK, "type = tetra-plugin"),
            new Seed("smpp", LINK, "type = smpp"),
            new Seed("mqtt", LINK, "type = mqtt"),
            new Seed("gsm-modem", LINK, "type = gsm-modem"),
            new Seed("directip", LINK, "type = directip, listen = \"127.0.0.1\""),
            new Seed("smtp", LINK, "type = smtp, listen = \"127.0.0.1\", connect = host, user = ann"),
            new Seed("mqtt", LINK, "type = mqtt"),
            new Seed("app", GATEWAY, "service = app"),
            new Seed("ip", GATEWAY, "service = [udp, tcp], tetrapol.service-bits = [0, 1, 2, 3]"),
            new Seed("sds", GATEWAY, "service = sds, pi = 130"),
            new Seed("sds", GATEWAY, "service = sds, pi = 195"),
            new Seed("sds", GATEWAY, "service = sds, sds-type = status"),
            new Seed("sms", GATEWAY, "service = sms"),
            new Seed("sbd", GATEWAY, "service = sbd"),
            new Seed("email", GATEWAY, "service = email"));

    private final Path file;
    private final Set<String> paths = new TreeSet<>();

    private SettingsProbe(Path file) {
        this.file = file;
    }

    /** Returns the paths of blocks as well as of single values. */
    static Set<String> acceptedPaths(Path folder) throws IOException {
        SettingsProbe probe = new SettingsProbe(folder.resolve("probe.conf"));
        for (Seed seed : SEEDS) probe.explore(seed, "");
        return probe.paths;
    }

    private void explore(Seed seed, String block) throws IOException {
        if (List.of(LINK, GATEWAY).contains(block)) return;
        List<String> keys = keysOf(seed, block);
        String name = block.endsWith(".clients") ? CLIENT : NAME;
        // A link or a gateway lists no keys until it has a kind.
        boolean hasSeeds = List.of(LINK, GATEWAY).contains(joined(block, name));
        if (keys.isEmpty() && (hasSeeds || !keysOf(seed, joined(block, name)).isEmpty())) keys = List.of(name);
        for (String key : keys) {
            paths.add(joined(seed.kind, block, key).replace(CLIENT, "*").replace(NAME, "*"));
            explore(seed, joined(block, key));
        }
    }

    private List<String> keysOf(Seed seed, String block) throws IOException {
        Files.writeString(
                file,
                "%s { %s }\n%s = 1"
                        .formatted(
                                joined("dataswitch", seed.path),
                                seed.settings,
                                joined("dataswitch", seed.path, block, UNKNOWN)));
        try {
            SettingsReader.read(file);
            return List.of();
        } catch (InvalidConfiguration e) {
            Matcher listed = LISTED.matcher(e.getMessage());
            return listed.find() ? List.of(listed.group(1).split(", ", -1)) : List.of();
        }
    }

    static String joined(String... steps) {
        return Stream.of(steps).filter(step -> !step.isEmpty()).collect(Collectors.joining("."));
    }
}
