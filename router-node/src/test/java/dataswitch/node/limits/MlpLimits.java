package dataswitch.node.limits;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.node.rig.MlpClient;
import dataswitch.node.rig.Rig;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The limits of MLP requests. */
final class MlpLimits {
    private static final String EACH_SECOND = "<interval>00000001</interval>";

    static final Limit PUSH_TIME = new Limit("Time for a push", MlpLimits::leaveAPushUnanswered);

    static final List<Limit> ALL = List.of(
            request("Body of a request", () -> " ".repeat(1 << 20), "105"),
            request("XML", () -> "<a>".repeat(24) + "</a>".repeat(24), "106"),
            request("XML", () -> "<a/>".repeat(50_001), "106"),
            request(
                    "XML",
                    () -> IntStream.range(0, 17)
                            .mapToObj(i -> " a" + i + "=''")
                            .collect(Collectors.joining("", "<a", "/>")),
                    "106"),
            request("Radios in a request", () -> "<slir>" + radios(1, 5001) + "</slir>", "104"),
            request("Radios in a request", () -> "<eme_lir>" + radios(1, 11) + "</eme_lir>", "104"),
            request("`msid`", () -> "<slir>" + MlpClient.msids("1".repeat(65)) + "</slir>", "105"),
            new Limit("Reports that wait for an address", MlpLimits::leaveManyPushesUnanswered),
            new Limit("Rate of reports in a cell", MlpLimits::askTooMuchOfACell),
            new Limit("Polls that wait in a cell", MlpLimits::pollTooManyRadios),
            oneTooMany(
                    "Inquiries that wait",
                    64,
                    "<slir res_type='ASYNC'>" + MlpClient.msids("7001")
                            + "<eqop><resp_timer>45</resp_timer></eqop></slir>"),
            oneTooMany(
                    "Subscriptions of a client",
                    20,
                    "<tlrr>" + radios(10_001, 15_000)
                            + "<interval>00010000</interval><start_time>20990101000000</start_time></tlrr>"));

    private MlpLimits() {}

    private static String radios(int first, int last) {
        return "<msids>" + MlpClient.range(String.valueOf(first), String.valueOf(last)) + "</msids>";
    }

    private static MlpClient client(SmallNode node) {
        return new MlpClient(node.port("$ADMIN"), "desk");
    }

    private static void leaveAPushUnanswered(SmallNode node) throws Exception {
        node.listen("127.0.0.1", "$DEAF");
        node.expectRise(
                () -> new MlpClient(node.port("$ADMIN"), "deaf")
                        .subscribe(MlpClient.msids("7001") + EACH_SECOND + "<duration>00000000</duration>"),
                "dataswitch_mlp_pushes_total",
                "result=failed");
    }

    private static void leaveManyPushesUnanswered(SmallNode node) throws Exception {
        node.listen("127.0.0.1", "$DEAF");
        MlpClient neverAnswering = new MlpClient(node.port("$ADMIN"), "deaf");
        List<String> ids = new ArrayList<>();
        node.expectRise(
                () -> {
                    for (int i = 0; i < 8; i++) ids.add(neverAnswering.subscribe(radios(10_001, 15_000) + EACH_SECOND));
                },
                "dataswitch_mlp_pushes_total",
                "result=overflow");
        ids.forEach(neverAnswering::stop);
    }

    private static void askTooMuchOfACell(SmallNode node) throws IOException {
        node.reload("""
                dataswitch.cells.town.radios = 7000-7999
                dataswitch.applications.fleet.locations.track = [{ radios = 7000-7999, interval = 30s }]""");
        Rig.eventually(() -> {
            JsonNode cell = node.operator().get("/cells/town");
            assertThat(cell.get("wanted").asDouble()).isGreaterThan(33);
            assertThat(cell.get("granted").asDouble()).isBetween(1.0, 6.67);
        });
    }

    private static void pollTooManyRadios(SmallNode node) throws Exception {
        node.reload("""
                dataswitch.cells.city.radios = 20001-35000
                dataswitch.applications.crowd {
                  gateways.11 = ${down} { pi = 10, handler = lip, subscribers = 20001-35000 }
                  mlp-clients.crowd { password = dworc, push-to = "http://127.0.0.1:$DEAF/mlp" }
                }""");
        MlpClient crowd = new MlpClient(node.port("$ADMIN"), "crowd");
        // The cell appears in the metrics once its scheduler runs and has published its load.
        Rig.eventually(() -> assertThat(node.metrics().text()).contains("cell=\"city\""));
        node.expectRise(
                () -> {
                    for (int first = 20_001; first < 35_000; first += 5000) {
                        crowd.ask("<slir res_type='ASYNC'>" + radios(first, first + 4999)
                                + "<eqop><resp_timer>45</resp_timer></eqop></slir>");
                    }
                },
                "dataswitch_cell_events_total",
                "event=poll-refused");
    }

    private static Limit request(String row, Supplier<String> request, String result) {
        return new Limit(
                row,
                node -> assertThat(client(node).ask(request.get()).result()).isEqualTo(result));
    }

    private static Limit oneTooMany(String row, int most, String request) {
        return new Limit(row, node -> {
            for (int i = 0; i < most; i++) {
                assertThat(client(node).ask(request).toString()).contains("<req_id>");
            }
            assertThat(client(node).ask(request).result()).isEqualTo("101");
        });
    }
}
