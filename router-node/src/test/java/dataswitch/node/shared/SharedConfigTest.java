package dataswitch.node.shared;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.Node;
import dataswitch.node.admin.Json;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The shared configuration on a single node, through the command line. */
class SharedConfigTest {
    private static final String SECRET = "hunter2-0123456789abcdef";
    private static final String OPERATOR = "operator-0123456789abcdef";

    @TempDir
    Path folder;

    private final int adminPort = FreePorts.free();
    private final int port = FreePorts.free();
    private final int otherPort = FreePorts.free();
    private final Operator admin = new Operator(adminPort, "", text -> text);
    private Node node;

    private String fill(String text) {
        return text.replace("$A", "" + port).replace("$B", "" + otherPort);
    }

    private Path write(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), fill(text));
    }

    @BeforeEach
    void start() throws Exception {
        write("node/fleet.csv", "IP address,Name,Groups\n127.0.0.2,Depot,depots\n");
        write("node/secrets.conf", "HIDDEN = \"" + SECRET + "\"\nunused { password = \"" + SECRET + "\" }\n");
        write("node/switch.conf", """
        host = "127.0.0.1"
        include "secrets.conf"
        udp { service = udp, listen = ${host}, subscribers = ["127.0.0.0/8"] }
        dataswitch {
          config.shared = on, data-dir = "%s", node.drain-time = 1s
          admin { listen = "127.0.0.1:%s", tokens.ann { token = "%s", role = operator, application = fleet } }
          directory = "fleet.csv"
          applications.fleet {
            gateways.$A = ${udp} # The depots.
            # password = "%4$s"
            mlp-clients.desk.password = "%4$s"
            routes = [{ from = "* $A", to = "@depots $A" }]
          }
        }""".formatted(folder.resolve("data"), adminPort, OPERATOR, SECRET));
        node = Node.start(folder.resolve("node/switch.conf"));
    }

    @AfterEach
    void stop() {
        node.close();
    }

    private CommandRun config(String... arguments) {
        return CommandRun.of(
                Stream.of(List.of("config"), List.of(arguments), List.of("--admin", "127.0.0.1:" + adminPort))
                        .flatMap(List::stream)
                        .toArray(String[]::new));
    }

    /** Fetches the newest version into a folder, and edits it there. */
    private String edited(String name, String from, String to) throws IOException {
        assertThat(config("show", "--out", folder.resolve(name).toString()).exit())
                .isZero();
        Path file = folder.resolve(name + "/shared.conf");
        assertThat(Files.readString(file)).contains(fill(from));
        return Files.writeString(file, Files.readString(file).replace(fill(from), fill(to)))
                .toString();
    }

    @Test
    void theFileGivesVersionOneWithoutItsSecretsAndItsOwnSettings() throws IOException {
        assertThat(config("show").out()).isEqualTo(fill("""
        # dataswitch version 1
        udp { service = udp, listen = ${host}, subscribers = ["127.0.0.0/8"] }
        dataswitch {
          directory = "fleet.csv"
          applications.fleet {
            gateways.$A = ${udp} # The depots.

            mlp-clients.desk.password = ${own-file.dataswitch.applications.fleet.mlp-clients.desk.password}
            routes = [{ from = "* $A", to = "@depots $A" }]
          }
        }
        """));
        assertThat(config("apply", folder.resolve("node/switch.conf").toString())
                        .out())
                .contains(
                        "No setting changes",
                        "Each node keeps its own HIDDEN, admin, config, data-dir, host, node.",
                        "Version 1 stays");
    }

    @Test
    void onlyTheUsedPartOfABlockIsStored() throws IOException {
        String file = write("site.conf", """
                site { sender = "127.0.0.9", db-password = "%s" }
                template { service = udp, listen = ${host}, subscribers = ${site.sender} }
                dataswitch {
                  config.shared = on
                  applications.fleet { gateways.$A = ${template} { max-size = 1000 } }
                }""".formatted(SECRET)).toString();
        assertThat(config("apply", file).out()).contains("Version 2 is in force");
        assertThat(config("show").out()).contains("template {", "127.0.0.9").doesNotContain(SECRET);
    }

    @Test
    void anAddressThatCannotBeOpenedIsNamedOnlyByItsLine() throws IOException {
        try (DatagramSocket taken = new DatagramSocket(otherPort, InetAddress.getLoopbackAddress())) {
            String file = edited("work", "routes = [", "gateways.$B = ${udp}\nroutes = [");
            assertThat(config("apply", file).err())
                    .contains(file + ":", "this line's address is in use")
                    .doesNotContain("127.0.0.1:" + taken.getLocalPort());
        }
    }

    @Test
    void aChangeHasAHistoryOutlivesARestartAndCanBeRolledBack() throws Exception {
        String file = edited(
                "work", "routes = [", "gateways.$B = ${udp}\nroutes = [{ from = \"* $B\", to = \"127.0.0.3 $A\" }, ");
        write("work/fleet.csv", "IP address,Name,Groups\n127.0.0.2,Main depot,depots\n");

        CommandRun applied = config("apply", file, "-m", "A second gateway");

        assertThat(applied.out().lines())
                .containsExactly(
                        fill("- application fleet: a route is added, from * $B to 127.0.0.3 $A"),
                        fill("- gateway $B of fleet is added, listen = ${host}, service = udp, subscribers ="
                                + " 127.0.0.0/8"),
                        "- file fleet.csv changes. New lines: \"127.0.0.2,Main depot,depots\". Lines that go:"
                                + " \"127.0.0.2,Depot,depots\"",
                        "Version 2 is in force.");
        assertThat(config("diff", "1").out()).isEqualTo(applied.out().replace("Version 2 is in force.\n", ""));
        assertThat(admin.get("/audit").at("/entries/0/outcome").asText())
                .contains("version 2", fill("gateway $B of fleet is added"));
        node.close();
        Files.delete(folder.resolve("node/fleet.csv"));
        node = Node.start(folder.resolve("node/switch.conf"));
        assertThat(admin.post("/reload").get("warnings").toString()).contains("config apply");
        assertThat(admin.get("/gateways").toString()).contains("" + otherPort);

        assertThat(config("rollback", "--reason", "Not needed").out())
                .contains(fill("gateway $B of fleet is removed"), "Version 3 is in force");

        assertThat(config("history").out())
                .containsPattern("3 +\\S+ +\\(loopback\\) +back to version 1: Not needed")
                .containsPattern("2 .*A second gateway")
                .containsPattern("1 .*the file of node local")
                .containsPattern("RUNS\\Rlocal +3");
        assertThat(config("diff", "1", "3").out()).contains("No setting changes");
        assertThat(admin.get("/config/history").at("/nodes/0/version").asInt()).isEqualTo(3);
        assertThat(config("show", "9").err()).contains("there is no version 9");
    }

    @Test
    void ofTwoChangesFromOneVersionTheSecondIsRefused() throws IOException {
        String first = edited("first", "routes", "priority = 1, routes");
        String second = edited("second", "routes", "priority = 2, routes");

        assertThat(config("apply", first).out()).contains("priority is set to 1");

        assertThat(config("apply", second).err()).contains("made from version 1", "has made version 2");
    }

    @Test
    void aDryRunNamesTheRecentTrafficThatWouldBeDroppedAndChangesNothing() throws IOException {
        for (String from : List.of("127.0.0.5", "127.0.0.5", "127.0.0.2")) {
            try (IpPeer sender = IpPeer.open(Service.UDP, Rig.endpoint(from, 0))) {
                sender.send(Rig.endpoint("127.0.0.1", port), Bytes.utf8("hello"));
            }
        }
        Rig.eventually(() -> assertThat(node.totals().delivered()).isEqualTo(3));

        CommandRun run = config("apply", "--dry-run", edited("work", "127.0.0.0/8", "127.0.0.2"));

        assertThat(run.out())
                .contains(
                        "subscribers changes from 127.0.0.0/8 to 127.0.0.2",
                        "3 copies",
                        "2 would now be dropped",
                        "Version 1 stays")
                .containsPattern(fill("2 +127.0.0.5 $A +127.0.0.2 $A +unknown-source"));
        assertThat(admin.get("/config").get("version").asInt()).isOne();
    }

    @Test
    void checkAndApplyShowTheSameWarnings() throws IOException {
        String file = write("work/a.conf", "dataswitch { applications.fleet {}, cells.a { radios = 1, budget = 12 } }")
                .toString();
        String warning = "warning: cell a: a budget of 12 is past the peak";

        assertThat(CommandRun.of("check", "--offline", "--config", file).err()).contains(warning);
        assertThat(config("apply", "--dry-run", file).err()).contains(warning);
        assertThat(config("apply", file).err()).contains(warning);
    }

    @Test
    void aFaultHasTheLineOfTheOperatorsOwnFile() throws IOException {
        write(
                "work/more.conf",
                "\n\ngateways.$B { service = udp, listen = \"127.0.0.1\", subscribers = \"*\", rooting = user }");
        Path file = write(
                "work/a.conf",
                "dataswitch {\n admin {\n listen = \"x\"\n }\n applications.fleet {\n include \"more.conf\"\n"
                        + " priority = 77 } }");

        CommandRun run = config("apply", file.toString());

        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err())
                .contains("more.conf:3: unknown key \"rooting\"", "a.conf:7: priority \"77\" is not valid");
        try (DatagramSocket taken =
                new DatagramSocket(Rig.endpoint("127.0.0.1", otherPort).toSocketAddress())) {
            assertThat(config(
                                    "apply",
                                    edited("other", "routes", "gateways." + taken.getLocalPort() + " = ${udp}, routes"))
                            .err())
                    .contains("is in use");
        }
        assertThat(admin.get("/config").get("version").asInt()).isOne();
    }

    @Test
    void aTextByTheApiReadsNoFileAndShowsNoValueOfTheNode() {
        String own = folder.resolve("node/secrets.conf").toString();
        Map<String, String> faultByText = Map.of(
                "include \"" + own + "\"",
                "cannot include",
                "include url(\"http://127.0.0.1:" + adminPort + "/ready\")",
                "not supported",
                "directory = \"" + own + "\"",
                "has not come with",
                "directory = \"/tmp/\"${HIDDEN}",
                "has not come with",
                "applications.fleet.priority = ${PATH}",
                "this node's value of ${PATH}",
                "applications.fleet.may-reach = [\"x\"${HIDDEN}]",
                "this node's value of ${HIDDEN}",
                "applications.fleet.routes = [{ from = ${HIDDEN}\" 1\", to = [] }]",
                "this node's value of ${HIDDEN}",
                "applications.fleet.priority = ${own-file.dataswitch.admin.tokens.ann.token}",
                "has no value",
                "applications.fleet.mlp-clients.a.password = \"written\"",
                "a secret is written out",
                "applications.fleet { may-reach = fleet, mlp-clients.a.password ="
                        + " ${dataswitch.applications.fleet.may-reach} }",
                "a secret is written out");

        faultByText.forEach((text, fault) -> {
            Http answer = admin.call(
                    "POST",
                    "/config",
                    Json.MAPPER
                            .createObjectNode()
                            .put("text", "dataswitch {\napplications.fleet.air {}\n" + text + "\n}")
                            .toString());
            assertThat(answer.status()).as(text).isEqualTo(422);
            assertThat(answer.body())
                    .as(text)
                    .contains(fault)
                    .doesNotContain("hunter2", OPERATOR, System.getenv("PATH"));
        });
        assertThat(admin.call("POST", "/config/rollback", "{\"dryrun\": true}").status())
                .isEqualTo(400);
    }

    @Test
    void anAgencyKeepsItsOwnPartOfTheDirectoryAndNoOther() throws IOException {
        Operator agency = new Operator(adminPort, OPERATOR, text -> text);
        assertThat(config("apply", edited("work", "directory", "applications.other.priority = 1, directory"))
                        .exit())
                .isZero();
        String stale = edited("later", "priority = 1", "priority = 2");

        assertThat(agency.call("PUT", "/directory/fleet", "IP address;Name;Groups\r\n127.0.0.9;New depot;depots\r\n")
                        .status())
                .isEqualTo(200);

        assertThat(agency.call("PUT", "/directory/other", "IP address,Name\n127.0.0.9,Mine\n")
                        .status())
                .isEqualTo(404);
        assertThat(agency.call("PUT", "/directory/fleet", "IP address,Application\n127.0.0.9,other\n")
                        .body())
                .contains("there is no application");
        assertThat(agency.call("GET", "/config", "").status()).isEqualTo(403);
        assertThat(config("apply", stale, "--from", "3").out())
                .contains("Version 4")
                .doesNotContain("directory");
        assertThat(admin.get("/routes").toString()).contains("127.0.0.2", "127.0.0.9");
        assertThat(config("history").out()).containsPattern("3 .* ann +the own directory of fleet");
        Path sheet = write("sheet.csv", "");
        Files.writeString(
                sheet, "IP address;Name;Groups\r\n127.0.0.9;Münster;depots\r\n", Charset.forName("windows-1252"));
        assertThat(config("directory", "fleet", sheet.toString()).out())
                .contains("New lines: \"127.0.0.9;Münster;depots\"");
        Files.writeString(sheet, "IP address;Name\r\n127.0.0.9;Łódź żółw\r\n", Charset.forName("windows-1250"));
        assertThat(config("directory", "fleet", sheet.toString()).err())
                .contains("sheet.csv:2", "Save the sheet as \"CSV UTF-8\".")
                .doesNotContain("charset");
        assertThat(config("directory", "fleet", write("empty.csv", "").toString())
                        .out())
                .contains("the own directory of fleet is removed");
    }
}
