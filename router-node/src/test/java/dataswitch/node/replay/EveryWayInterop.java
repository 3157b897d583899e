package dataswitch.node.replay;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.carrier.SimulatedIridium;
import dataswitch.loadtest.carrier.SimulatedMailServer;
import dataswitch.loadtest.carrier.SimulatedModem;
import dataswitch.loadtest.carrier.SimulatedSmsc;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.loadtest.tetra.SimulatedRouter;
import dataswitch.node.admin.Json;
import dataswitch.node.rig.AppClient;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithCarriers;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Words;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Records every service and link type on a node, and replays it to the same settings. The first time, the messages are
 * written as their networks send them, so that they owe nothing to the code of {@code replay}.
 */
class EveryWayInterop extends WithCarriers {
    private static final String LONG_TEXT = "Grüße aus Köln. ".repeat(30).strip();
    private static final String LIP_REPORT = "00C5D2A3B4E5F6071820";
    private static final int TELEGRAMS = 25;

    @TempDir
    Path folder;

    private final Endpoint router = freeEndpoint();
    private final Endpoint centre = freeEndpoint();
    private final Endpoint sky = freeEndpoint();
    private final Endpoint mail = freeEndpoint();
    private int reference;

    @Test
    void whatWasRecordedOnEveryWayArrivesAgain() throws Exception {
        List<String> original = record();
        Path tokens = Files.writeString(folder.resolve("tokens"), "dispatch = " + AppClient.tokenOf("dispatch"));
        Path json = folder.resolve("report.json");
        String targets = """
                udp $A|tcp $B|app $D|100=smpp %2$s|101=modem %1$s/modem|directip %4$s|smtp %5$s|\
                10=pei %1$s/etsi 10|130=pei %1$s/etsi 130|2=pei %1$s/etsi 2|138=pei %1$s/etsi 138|\
                13=pei %1$s/etsi status|\
                14=pei %1$s/etsi status|21=pei %1$s/etsi type1|22=pei %1$s/etsi type2|23=pei %1$s/etsi type3|\
                200=pei %1$s/etsi 200 text|1130=pei %1$s/dimetra 130 dimetra|1010=pei %1$s/dimetra 10 dimetra|\
                2130=sdr %3$s 130|2010=sdr %3$s 10""".formatted(folder, centre, router, sky, mail);
        Stream<String> options = Stream.of(
                "replay",
                folder.resolve("recorded").toString(),
                "--speed=max",
                "--keep-numbers",
                "--admin=" + rig.adminPort(),
                "--max-lost=0",
                "--client-tokens=" + tokens,
                "--json=" + json);
        Stream<String> to = Stream.of(rig.fill(targets).split("\\|")).map(it -> "--to=" + it);

        CommandRun run = CommandRun.of(Stream.concat(options, to).toArray(String[]::new));

        assertThat(run.exit()).as(run.out() + run.err()).isZero();
        assertThat(run.out()).contains("played " + TELEGRAMS + " telegrams", "Replay passed: nothing was lost");
        assertThat(arrivals()).containsExactlyInAnyOrderElementsOf(original);
        assertThat(Json.MAPPER.readTree(json.toFile()).at("/result/flows").fieldNames())
                .toIterable()
                .containsExactlyInAnyOrder("udp", "tcp", "sds", "sms", "sbd", "email", "app");
    }

    @SuppressWarnings("try") // The simulators only need to be open.
    private List<String> record() throws Exception {
        List<String> original;
        try (Air air = new Air(message -> {}, null, Set.of());
                SimulatedRadio etsi = radio(air, "1000", SimulatedRadio.Dialect.ETSI);
                SimulatedRadio dimetra = radio(air, "1001", SimulatedRadio.Dialect.DIMETRA);
                SimulatedRouter sdr = SimulatedRouter.start(air, router, 48888, 167897530);
                SimulatedSmsc smsc = SimulatedSmsc.start(centre, shown::add);
                SimulatedModem modem = SimulatedModem.start(folder.resolve("modem"), "", shown::add);
                SimulatedIridium iridium = SimulatedIridium.start(freeEndpoint(), sky, shown::add)) {
            configure("on");
            rig.awaitMetric(it -> it.sum("dataswitch_link_up"), 7);
            sendFromRadios(air);
            rig.udp("127.0.0.5", rig.a()).send("by udp");
            rig.tcp("127.0.0.6", rig.b()).send("<127.0.0.2 $A>by tcp");
            AppClient.named("dispatch", rig.d(), rig::fill)
                    .send("{\"to\": \"127.0.0.2 $A\", \"text\": \"by a client\"}");
            smsc.send("27831234567", "40404", LONG_TEXT);
            modem.send("27831234568", "Привет");
            iridium.send("300234010000010", Bytes.hex("00FF10"));
            SimulatedMailServer.send(
                    mail,
                    "chief@depot.example",
                    "load@switch.example",
                    Bytes.utf8("From: chief@depot.example\nTo: load@switch.example\n\nby mail\n"));
            original = arrivals();
            rig.awaitMetric(it -> it.sum("dataswitch_recording_written_total"), TELEGRAMS);
        }
        configure("off");
        return original;
    }

    private SimulatedRadio radio(Air air, String issi, SimulatedRadio.Dialect dialect) throws IOException {
        return SimulatedRadio.start(air, issi, dialect, folder.resolve(Words.of(dialect)), Duration.ZERO);
    }

    private void sendFromRadios(Air air) {
        for (String host : List.of("1000", "1001", "48888")) {
            air.sendText("7034", host, "Привет " + host);
            air.send("7035", host, AirMessage.TYPE_4, "0A" + LIP_REPORT);
            // A text in four parts with user data headers, as a handset sends it.
            for (int part = 1; part <= 4; part++) {
                String text = LONG_TEXT.substring(120 * (part - 1), Math.min(LONG_TEXT.length(), 120 * part));
                air.send(
                        "7036",
                        host,
                        AirMessage.TYPE_4,
                        "8A00%02X0105000307040%d%s"
                                .formatted(
                                        reference++,
                                        part,
                                        AirMessage.coded(text).drop(1).toHex()));
            }
        }
        air.send("7034", "1000", AirMessage.STATUS, "8004");
        air.send("8034", "1000", AirMessage.STATUS, "8005");
        air.send("7034", "1000", 9, "0102");
        air.send("7034", "1000", 10, "01020304");
        air.send("7034", "1000", 11, "0102030405060708");
        air.send("8034", "1000", AirMessage.TYPE_4, "8A0070010068656C6C6F");
        air.send("7034", "1000", AirMessage.TYPE_4, "C8007101FC626572");
        air.send("7034", "1000", AirMessage.TYPE_4, "02016869");
        String whole = "820072" + AirMessage.coded("x".repeat(260)).toHex();
        air.send("7037", "1000", AirMessage.TYPE_4, "8C0073010201" + whole.substring(0, 264));
        air.send("7037", "1000", AirMessage.TYPE_4, "8C0074010202" + whole.substring(264));
    }

    /** As ISO 8859-1, which keeps every byte apart. */
    private List<String> arrivals() {
        List<String> arrived = new ArrayList<>();
        for (int i = 0; i < TELEGRAMS; i++) {
            arrived.add(dispatch.poll(Rig.TIMEOUT)
                    .orElseThrow(() -> new AssertionError("only these came: " + arrived))
                    .telegram()
                    .text(StandardCharsets.ISO_8859_1));
        }
        return arrived;
    }

    /** The second time the links have new names, so that they start afresh as on another switch. */
    private void configure(String record) {
        String routes = Stream.of(
                        "$A $B 8000 100 101 300 25 10 130 2 138 13 14 21 22 23 200 1130 1010 2130 2010".split(" "))
                .map(gateway -> "{ from = \"* " + gateway + "\", to = \"127.0.0.2 $A\" }")
                .collect(joining(", "));
        rig.configure("""
                recording.dir = "%1$s/recorded"
                client-api = ${api}
                links {
                  etsi-%2$s = ${pei} { device = "%1$s/etsi" }
                  dimetra-%2$s { type = pei, device = "%1$s/dimetra", dialect = dimetra }
                  router-%2$s { type = sdr, connect = "%3$s", issi = 48888, pass-number = 167897530, simple-pis = on }
                  smsc-%2$s { type = smpp, connect = "%4$s", system-id = a, password = b }
                  modem-%2$s { type = gsm-modem, device = "%1$s/modem" }
                  sky { type = directip, listen = "%5$s" }
                  mail { type = smtp, listen = "%6$s", domain = "switch.example" }
                }
                applications.fleet {
                  clients = ${clients}
                  routes = [%7$s]
                  gateways {
                    $A = ${udp} { record = %2$s }
                    $B = ${tcp} { record = %2$s }
                    8000 { service = app, subscribers = "*", record = %2$s }
                    100 { service = sms, link = smsc-%2$s, subscribers = "*", record = %2$s }
                    101 { service = sms, link = modem-%2$s, subscribers = "*", record = %2$s }
                    300 { service = sbd, link = sky, subscribers = "300*", record = %2$s, duplicate-time = 1ms }
                    25 { service = email, link = mail, subscribers = "*@depot.example", record = %2$s }
                    10 { RADIOS, link = etsi-%2$s }
                    130 { RADIOS, link = etsi-%2$s }
                    2 { RADIOS, link = etsi-%2$s }
                    138 { RADIOS, link = etsi-%2$s, subscribers = "8000-8999" }
                    13 { RADIOS, link = etsi-%2$s, sds-type = status, statuses { 0x8004 = "On scene" } }
                    14 { RADIOS, link = etsi-%2$s, sds-type = status, subscribers = "8000-8999" }
                    21 { RADIOS, link = etsi-%2$s, sds-type = 1 }
                    22 { RADIOS, link = etsi-%2$s, sds-type = 2 }
                    23 { RADIOS, link = etsi-%2$s, sds-type = 3 }
                    200 { RADIOS, link = etsi-%2$s, format = text }
                    1130 { RADIOS, link = dimetra-%2$s, pi = 130 }
                    1010 { RADIOS, link = dimetra-%2$s, pi = 10 }
                    2130 { RADIOS, link = router-%2$s, pi = 130 }
                    2010 { RADIOS, link = router-%2$s, pi = 10 }
                  }
                }""".formatted(folder, record, router, centre, sky, mail, routes)
                .replaceAll("RADIOS(?!.*subscribers)", "RADIOS, subscribers = \"7000-7999\"")
                .replace("RADIOS", "service = sds, record = " + record));
    }
}
