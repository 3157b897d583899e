package dataswitch.node.limits;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.Http;
import java.io.IOException;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The limits that a reload applies to the configuration, the directory and geofences. */
final class FileLimits {
    private static final String HEAP = "takes over half of the heap";
    private static final String DIRECTORY = "dataswitch.directory = \"more\"\n";
    private static final String GEOFENCES =
            "dataswitch.applications.fleet.locations { geofences = \"more\", events-to = \"127.0.0.3 $UDP\" }\n";
    private static final String INCLUDE = "include \"more\"\n";

    static final List<Limit> ALL = List.of(
            file("File", INCLUDE, () -> "#".repeat(63 << 20), HEAP),
            file("File", DIRECTORY, () -> "issi\n" + "\n".repeat(63 << 20), HEAP),
            file("Heap for reading a file", INCLUDE, () -> "list = [" + "1,".repeat(2_000_000) + "]", HEAP),
            file("Heap for reading a file", DIRECTORY, () -> fleet(499_000), HEAP),
            file("Heap for reading a file", GEOFENCES, () -> fence("a", "[1.5,1.5],".repeat(2_000_000)), HEAP),
            doubling("x", "${aLAST}${aLAST}"),
            doubling("[1]", "${aLAST} ${aLAST}"),
            doubling("1", "{ x = ${aLAST}, y = ${aLAST} }"),
            file("What substitutions expand to", INCLUDE, FileLimits::manyFaultyValues, "is not an IP address"),
            new Limit("All geofence files together", FileLimits::nameTooManyFences),
            file(
                    "Telegram between nodes",
                    "dataswitch.cluster { listen = \"127.0.0.1:$PEER\", seeds = \"127.0.0.1:$PEER\" }",
                    () -> "",
                    "too long to pass between nodes"),
            file("Nesting of blocks and lists", INCLUDE, () -> "a {".repeat(100_000), "nests too deeply"),
            file("Key", INCLUDE, () -> "word ".repeat(1000), "a key is over 1,000 characters"),
            file("Includes", INCLUDE, () -> INCLUDE, "include each other in a circle"),
            file("Includes", INCLUDE.repeat(10_001), () -> "", "over 10,000 includes"),
            file(
                    "Faults listed",
                    INCLUDE,
                    () -> lines(2001, i -> "dataswitch.store.x" + i + " = 1"),
                    "1 more faults are not shown"),
            file("Time in a setting", INCLUDE, () -> "dataswitch.node.idle-time = 366d", "to 365 days"),
            file(
                    "Radios in an entry of `track`",
                    INCLUDE,
                    () -> "dataswitch.applications.fleet.locations.track = [{ radios = 1-100001, interval = 1h }]",
                    "over 100,000 radios"),
            file("Rows of the directory", DIRECTORY, () -> "issi\n" + "7001\n".repeat(500_001), "over 500,000 rows"),
            file(
                    "Rows above the directory's headings",
                    DIRECTORY,
                    () -> "title\n".repeat(100) + fleet(1),
                    "no row names a column"),
            file(
                    "Row of the directory",
                    DIRECTORY,
                    () -> "issi\n7001" + ",x".repeat(10_000_000),
                    "over 250,000 characters"),
            file("Name in the directory", DIRECTORY, () -> "issi,name\n7001," + "x".repeat(201), "over 200 characters"),
            file(
                    "Group as a destination",
                    DIRECTORY + "dataswitch.applications.fleet.routes += { from = \"* $UDP\", to = \"@patrol 130\" }",
                    () -> fleet(1001),
                    "copied to at most 1000"),
            file("Nesting of GeoJSON", GEOFENCES, () -> "[".repeat(100_000), "nesting depth"),
            file("Name of a geofence", GEOFENCES, () -> fence("x".repeat(101), ""), "over 100 characters"),
            new Limit("Heap for reading a file", FileLimits::useADirectoryThatFits));

    private FileLimits() {}

    /** The settings refer to a file named "more", which gets this content. */
    private static Limit file(String row, String settings, Supplier<String> content, String fault) {
        return new Limit(row, node -> {
            node.write("more", content.get());
            assertRefused(node, settings, fault);
        });
    }

    static void assertRefused(SmallNode node, String settings, String fault) throws IOException {
        node.configure(settings);
        Http answer = node.operator().call("POST", "/reload", "");
        assertThat(answer.body()).contains(fault);
        assertThat(answer.status()).isEqualTo(409);
    }

    private static Limit doubling(String first, String next) {
        return file(
                "What substitutions expand to",
                INCLUDE,
                () -> "a0 = " + first + "\n" + lines(30, i -> "a" + (i + 1) + " = " + next.replace("LAST", "" + i)),
                "substitutions expand to over half of the heap");
    }

    /** Returns nearly as many values as the limit allows. Each value is faulty. */
    private static String manyFaultyValues() {
        return "some = [" + "x,".repeat(1000) + "]\n"
                + lines(
                        400,
                        i -> "dataswitch.applications.fleet.gateways.%s = ${udp} { subscribers = ${some} }"
                                .formatted(1000 + i));
    }

    /** The largest allowed geofences must fit in memory beside the geofences that they replace. */
    private static void nameTooManyFences(SmallNode node) throws IOException {
        String circle = lines(
                50_000,
                i -> "[%s,%s],"
                        .formatted((float) Math.cos(i * Math.PI / 25_000), (float) Math.sin(i * Math.PI / 25_000)));
        node.write("more", fence("a", circle).replace("[0, 1], [0, 0], [1, 0]", "[1, 0]"));
        IntFunction<String> applications = count -> lines(count, i -> """
                dataswitch.applications.fenced%s {
                  gateways.%s = ${down}
                  locations { geofences = more, events-to = "7001 %2$s" }
                }""".formatted(i, 150 + i));
        for (int i = 0; i < 2; i++) node.reload(applications.apply(5));
        assertThat(Http.get(node.port("$ADMIN"), "/api/v1/map").status()).isEqualTo(200);
        assertRefused(node, applications.apply(40), "the geofence files take over half of the heap");
        node.reload("");
    }

    private static String lines(int count, IntFunction<String> line) {
        return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n"));
    }

    private static String fleet(int radios) {
        return "issi,name,groups\n" + lines(radios, i -> (7000 + i) + ",Patrol " + i + ",patrol");
    }

    private static String fence(String name, String corners) {
        return """
                { "properties": { "name": "%s" },
                  "geometry": { "type": "Polygon",
                    "coordinates": [[%s [0, 1], [0, 0], [1, 0]]] } }""".formatted(name, corners);
    }

    /**
     * The largest allowed directory must fit in memory beside the directory that it replaces. Exporting it must not
     * need a whole second copy as JSON.
     */
    private static void useADirectoryThatFits(SmallNode node) throws IOException {
        node.configure(DIRECTORY);
        node.write("more", fleet(200_000));
        for (int i = 0; i < 2; i++) node.operator().post("/reload");
        assertThat(Http.get(node.port("$ADMIN"), "/api/v1/directory")
                        .json()
                        .get("entries")
                        .size())
                .isEqualTo(200_000);
    }
}
