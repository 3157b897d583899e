package dataswitch.node.api;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.cell.LipRadio;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.rig.MapFiles;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.TetraRig;
import dataswitch.protocol.Position;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;

/** An application for the map's tests, with TETRA radios and with units that report through one server. */
final class MapFleet {
    static final String LONG_NAME = "Freiwillige Feuerwehr Oberunterhausen-West 1";
    static final int CROWD = 20_000;

    private final Rig rig;
    private final TetraRig tetra;
    private final Air air;
    private final Peer server;
    private final Operator operator;

    MapFleet(Rig rig, TetraRig tetra) throws IOException {
        this.rig = rig;
        this.tetra = tetra;
        air = tetra.air(null);
        tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
        server = rig.udp("127.0.0.3", rig.a());
        operator = new Operator(rig, "");
        write("fleet.csv", "issi,name\n7001,12/34\n7002,4711\n7003,Müller\n7004," + LONG_NAME + "\n");
        write("fences.geojson", MapFiles.geofence("Depot", 50, 10));
        configure("");
        tetra.awaitUp("radio", true);
    }

    void write(String name, String text) throws IOException {
        Files.writeString(rig.file().resolveSibling(name), text);
    }

    void configure(String more) {
        rig.configure(tetra.pei("radio", "") + """
                directory = fleet.csv
                applications.fleet {
                  gateways {
                    $A = ${udp} { handler = tracking }
                    $B = ${sds} { pi = 10, handler = lip }
                    $D = ${udp}
                    $C = ${sds} { sds-type = status, emergency-statuses = [0] }
                  }
                  locations { history = 7d, geofences = fences.geojson, events-to = "127.0.0.9 $D" }
                }
                """ + more);
    }

    void lip(String issi, double latitude, double longitude, int reason) {
        Position position = new Position(latitude, longitude);
        air.send(
                issi,
                "1000",
                AirMessage.TYPE_4,
                "0A" + LipRadio.shortReport(position, 50, reason).toHex());
        Rig.eventually(() -> assertThat(mark(issi, "/at/0"))
                .isNotEmpty()
                .satisfies(it ->
                        assertThat(Math.abs(Double.parseDouble(it) - latitude)).isLessThan(1e-4)));
    }

    void emergencyStatus(String issi) {
        air.send(issi, "1000", AirMessage.STATUS, "0000");
        Rig.eventually(() -> assertThat(mark(issi, "/emergency")).isEqualTo("true"));
    }

    void closeEmergencies() {
        for (String id : Operator.each(operator.get("/emergencies").get("emergencies"), "/id")) {
            operator.call("POST", "/emergencies/" + id + "/acknowledge", "");
            operator.post("/emergencies/" + id + "/close");
        }
    }

    String mark(String radio, String pointer) {
        return operator.get("/map/radio?radio=" + radio)
                .at("/radios/0" + pointer)
                .asText();
    }

    /** Sends tracking records, 500 to a telegram, and waits for each telegram to be taken. */
    void report(List<String> records) {
        for (int start = 0; start < records.size(); start += 500) {
            List<String> part = records.subList(start, Math.min(records.size(), start + 500));
            long before = reports();
            server.send(part.stream().collect(joining("\n")));
            Rig.eventually(() -> assertThat(reports()).isGreaterThanOrEqualTo(before + part.size()));
        }
    }

    void report(String unit, double latitude, double longitude) {
        report(List.of(MapFiles.trackingRecord(unit, Instant.now(), latitude, longitude)));
    }

    private long reports() {
        return rig.metrics().sum("dataswitch_location_reports_total");
    }

    /** Units u0 to u19999, in 100 rows of 200. They start at 50, 10 and are a thousandth of a degree apart. */
    void reportCrowd() {
        report(IntStream.range(0, CROWD)
                .mapToObj(i -> MapFiles.trackingRecord(
                        "u" + i, Instant.now(), 50 + Math.floorDiv(i, 200) / 1000.0, 10 + i % 200 / 1000.0))
                .toList());
    }
}
