package dataswitch.node.emergency;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.cell.LipRadio;
import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Position;
import dataswitch.protocol.Service;
import java.io.IOException;

/** Trackers that send LIP over UDP, and an operator of one node. Unit N has an address of its own on loopback. */
record Alarms(int adminPort, Endpoint gateway) {
    static String unit(int number) {
        return "127.0." + (1 + number / 200) + "." + (1 + number % 200);
    }

    void raise(int number) throws IOException {
        try (IpPeer tracker = IpPeer.open(Service.UDP, Rig.endpoint(unit(number), 0))) {
            tracker.send(gateway, LipRadio.shortReport(new Position(-33.9, 18.43), LipRadio.EMERGENCY));
        }
    }

    Operator api() {
        return new Operator(adminPort, "", path -> path);
    }

    /** Waits until the unit has exactly one emergency that is not closed, and returns it. */
    JsonNode await(int number, String state, int reports) {
        String path = "/emergencies?subscriber=" + unit(number);
        Rig.eventually(() -> assertThat(api().get(path).get("emergencies"))
                .extracting(it -> it.get("state").asText() + " " + it.get("reports"))
                .containsExactly(state + " " + reports));
        return api().get(path).at("/emergencies/0");
    }

    Http step(JsonNode emergency, String step) {
        return api().call(
                        "POST", "/emergencies/" + emergency.get("id").asText() + "/" + step, "{\"note\": \"geprüft\"}");
    }

    JsonNode all() {
        return api().get("/emergencies?state=all&limit=1000").get("emergencies");
    }

    String warnings() {
        return api().get("/emergencies?limit=1").get("warnings").toString();
    }

    /** Leaves unit 1 open, unit 2 acknowledged and unit 3 closed. Each step returns when it is saved. */
    void raiseOneInEachState() throws IOException {
        for (int number = 1; number <= 3; number++) raise(number);
        await(1, "open", 1);
        step(await(2, "open", 1), "acknowledge").json();
        step(step(await(3, "open", 1), "acknowledge").json(), "close").json();
    }
}
