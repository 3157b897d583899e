package dataswitch.node.manual;

import static dataswitch.node.manual.SettingsProbe.joined;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dataswitch.config.read.SettingsReader;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.MapFiles;
import dataswitch.node.rig.ServerKeys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Checks the manual's settings and examples against the readers. */
class ReferenceTest {
    private static final Path DOCS = Path.of(System.getProperty("root.dir"), "docs");
    private static final Pattern CODE = Pattern.compile("`([^`]+)`");
    private static final Pattern BLOCK = Pattern.compile("(\\S+) \\{ (.*) }");
    private static final Pattern EXAMPLE = Pattern.compile("(?s)```hocon\n(.*?)```");
    private static final String GATEWAYS = "ip sds sms sbd email app";

    /** Each table of keys, as its page, heading and first column, and the blocks of the probe that it describes. */
    private static final Map<String, String> TABLES = Map.ofEntries(
            Map.entry("configuration / The node / Key", ""),
            Map.entry("configuration / Applications: `applications.NAME` / Key", "applications.*"),
            Map.entry("configuration / Every link / Key", "pei sdr tetra-plugin smpp gsm-modem directip smtp mqtt"),
            Map.entry("clients / Settings / Key under `client-api`", "client-api"),
            Map.entry("clients / Settings / Key in `applications.NAME.clients.NAME`", "applications.*.clients.*"),
            Map.entry("webhooks / Settings / Key in `webhook`", "applications.*.clients.*.webhook"),
            Map.entry("mqtt / MQTT / Link key", "mqtt"),
            Map.entry("configuration / Every gateway / Key", GATEWAYS),
            Map.entry("configuration / UDP and TCP gateways / Key", "ip"),
            Map.entry("api / Access / Key in `admin`", "admin"),
            Map.entry("map / Settings / Key in `admin.map`", "admin.map"),
            Map.entry("map / Settings / Key in `admin.map.layers.NAME`", "admin.map.layers.*"),
            Map.entry("cluster / Settings / Key under `cluster`", "cluster"),
            Map.entry("store / Settings / Key", ""),
            Map.entry("journal / Settings / Key", ""),
            Map.entry("usage / Settings / Key", ""),
            Map.entry("usage / Quotas / Key in `applications.NAME.quotas.PORT`", "applications.*.quotas.*"),
            Map.entry("replay / Recording / Key", ""),
            Map.entry("tetra / Gateways / Key", "sds"),
            Map.entry("tetra / Text / Key", "sds"),
            Map.entry("tetra / Links / Key", "pei sdr tetra-plugin"),
            Map.entry("tetra-plugins / Settings / Key", "tetra-plugin"),
            Map.entry("tetra / `pei` / Key", "pei"),
            Map.entry("tetra / `sdr` / Key", "sdr"),
            Map.entry("direct-mode / TETRA direct mode / Key", "pei.direct-mode"),
            Map.entry("mqtt / Settings / Link key", "mqtt"),
            Map.entry("sms / Gateways / Key", "sms"),
            Map.entry("smpp / The connection / Key", "smpp"),
            Map.entry("smpp / Sending / Key", "smpp"),
            Map.entry("smpp / Receipts / Key", "smpp"),
            Map.entry("modem / Settings / Key", "gsm-modem"),
            Map.entry("iridium / Iridium SBD / Link key", "directip"),
            Map.entry("iridium / Iridium SBD / Gateway key", "sbd"),
            Map.entry("email / E-mail / Link key", "smtp"),
            Map.entry("email / E-mail / Gateway key", "email"),
            Map.entry("radio-ip / Packet data / Gateway key", "ip"),
            Map.entry("radio-ip / TETRAPOL / Key in `tetrapol`", "ip.tetrapol"),
            Map.entry("location / Handlers / Gateway key", GATEWAYS),
            Map.entry("location / Settings: `applications.NAME.locations` / Key", "applications.*.locations"),
            Map.entry("mlp / OMA MLP 3.2 / Key", ""),
            Map.entry("air / Cells / Key in `cells.NAME`", "cells.*"),
            Map.entry("air / Demand / Key in `applications.NAME`", "applications.*"));

    /** The settings that an example may leave out. They come first, so the example's own values override them. */
    private static final String SURROUNDINGS = """
            ADMIN_KEY_PASSWORD = secret, SMSC_PASSWORD = secret
            ENGINEER_TOKEN = 0123456789abcdef0, PROMETHEUS_TOKEN = 0123456789abcdef1, FLEET_TOKEN = 0123456789abcdef2
            DISPATCH_TOKEN = 0123456789abcdef3, NEXT_TOKEN = 0123456789abcdef4, BROKER_PASSWORD = secret
            CAD_SECRET = "whsec_MDEyMzQ1Njc4OWFiY2RlZg=="
            given {
              links.radio { type = pei, device = "/dev/ttyS9" }
              cells.harbour.site = "0, 0"
              applications.fleet.gateways.6400 { service = udp, listen = "127.0.0.1", subscribers = "127.0.0.0/8" }
            }
            dataswitch = ${given}
            """;

    @TempDir
    static Path folder;

    private static Set<String> accepted;

    private record Row(String table, List<String> cells) {}

    @BeforeAll
    static void findAcceptedKeys() throws IOException {
        accepted = SettingsProbe.acceptedPaths(folder);
    }

    @Test
    void theTablesHaveEveryKeyThatIsAcceptedAndNoOther() throws IOException {
        Set<String> documented = new TreeSet<>();
        for (Row row : rows()) {
            // The keys of load are those of a scenario, not of a node.
            if (!row.table.matches("(?i)(?!load(-fleet)? /).* / (\\w+ )?key[^/]*")) continue;
            assertThat(TABLES).containsKey(row.table);
            for (String block : TABLES.get(row.table).split(" ", -1)) {
                keysIn(row.cells.get(0)).forEach(key -> documented.add(joined(block, key)));
            }
        }
        assertThat(documented.stream().filter(path -> !accepted.contains(path)))
                .as("documented but refused")
                .isEmpty();
        assertThat(accepted.stream()
                        .filter(path -> !documented.contains(path))
                        .filter(path -> accepted.stream().noneMatch(inner -> inner.startsWith(path + "."))))
                .as("accepted but in no table")
                .isEmpty();
    }

    @Test
    void theLimitsNameOnlyRealSettings() throws IOException {
        assertThat(rows().stream()
                        .filter(row -> row.table.startsWith("limits /"))
                        .flatMap(row -> keysIn(row.cells.get(2))))
                .isNotEmpty()
                .allMatch(key -> accepted.stream().anyMatch(path -> ("." + path).endsWith("." + key)));
    }

    /** A row may name several keys. The keys of one block are written as {@code tls { key-store, password }}. */
    private static Stream<String> keysIn(String cell) {
        return CODE.matcher(cell)
                .results()
                .map(code -> code.group(1))
                .flatMap(ReferenceTest::spelledOut)
                .map(key -> key.replaceAll("[A-Z]+", "*"));
    }

    private static Stream<String> spelledOut(String code) {
        Matcher block = BLOCK.matcher(code);
        if (!block.matches()) return Stream.of(code);
        // Keys of the user's own choosing, as in users { NAME = PASSWORD }.
        if (block.group(2).contains("=")) return Stream.of(block.group(1));
        return Stream.of(block.group(2).split(", ", -1)).map(key -> joined(block.group(1), key));
    }

    private static List<Path> pages() throws IOException {
        try (Stream<Path> files = Files.list(DOCS)) {
            return files.filter(file -> file.toString().endsWith(".md"))
                    .sorted()
                    .toList();
        }
    }

    private static List<Row> rows() throws IOException {
        List<Row> rows = new ArrayList<>();
        for (Path page : pages()) {
            String heading = "";
            String table = "";
            for (String line : Files.readAllLines(page)) {
                if (line.startsWith("#")) heading = line.replaceFirst("#+ ", "");
                if (!line.startsWith("|")) table = "";
                if (!line.startsWith("| ")) continue;
                List<String> cells = Stream.of(line.substring(1).split("\\|", -1))
                        .map(String::strip)
                        .toList();
                if (table.isEmpty()) {
                    table = String.join(" / ", page.getFileName().toString().replace(".md", ""), heading, cells.get(0));
                } else {
                    rows.add(new Row(table, cells));
                }
            }
        }
        return rows;
    }

    static Stream<String> examples() throws IOException {
        List<String> examples = new ArrayList<>();
        for (Path page : pages()) {
            EXAMPLE.matcher(Files.readString(page))
                    .results()
                    .forEach(block -> examples.add(block.group(1).stripIndent()));
        }
        return examples.stream();
    }

    @ParameterizedTest(name = "example {index}")
    @MethodSource("examples")
    void everyExampleLoads(String example) throws Exception {
        String text;
        if (example.startsWith("dataswitch {")) {
            text = "DISPATCH_TOKEN = 0123456789abcdef\n" + example;
        } else if (example.contains("dataswitch.")) {
            text = SURROUNDINGS + example;
        } else {
            String block =
                    Character.isDigit(example.charAt(0)) ? "dataswitch.applications.fleet.gateways" : "dataswitch";
            text = SURROUNDINGS + block + " {\n" + example + "}";
        }
        writeTheFilesOf(example);
        Path file = Files.writeString(folder.resolve("example.conf"), text);
        assertThatCode(() -> SettingsReader.read(file)).as(example).doesNotThrowAnyException();
    }

    private static void writeTheFilesOf(String example) throws Exception {
        if (example.contains("fleet.csv")) {
            String page = Files.readString(DOCS.resolve("directory.md"));
            Files.writeString(folder.resolve("fleet.csv"), page.replaceFirst("(?s).*?```csv\n(.*?)```.*", "$1"));
        }
        if (example.contains("region.pmtiles")) {
            MapFiles.pmTiles(folder.resolve("region.pmtiles"), MapFiles.PNG, MapFiles.png(0));
            Files.writeString(folder.resolve("hydrants.geojson"), MapFiles.HYDRANTS);
        }
        if (example.contains("admin.p12")) Files.copy(ServerKeys.in(folder).store(), folder.resolve("admin.p12"));
        if (example.contains("node1.p12")) {
            assertThat(CommandRun.of("certificates", "--out", folder.toString(), "node1")
                            .exit())
                    .isZero();
            Files.writeString(
                    folder.resolve("tls.conf"),
                    "dataswitch.cluster { listen = \"127.0.0.1\", seeds = \"127.0.0.1\" }",
                    StandardOpenOption.APPEND);
        }
    }
}
