package dataswitch.node.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.Node;
import dataswitch.node.rig.AppClient;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.ScriptedCentre;
import dataswitch.protocol.Service;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a single node keeps for its clients over a restart. */
class ClientRestartTest {
    @Test
    void keysReferencesAndReceiptsOutliveARestart(@TempDir Path folder) throws Exception {
        int port = FreePorts.free();
        int tcp = FreePorts.free();
        AppClient dispatch = AppClient.named("dispatch", port, text -> text);
        String stored = "{'to': '127.0.0.2 " + tcp + "', 'text': 'x', 'reference': 'später \\u0000'}";
        try (ScriptedCentre centre = new ScriptedCentre(new ServerSocket())) {
            Path file = Files.writeString(folder.resolve("switch.conf"), """
        dataswitch {
          admin.listen = "127.0.0.1:%s", client-api.listen = "127.0.0.1:%s", data-dir = "%s"
          node.drain-time = 100ms
          links.smsc { type = smpp, connect = "127.0.0.1:%s", system-id = a, password = b }
          applications.fleet {
            gateways.8000 { service = app, subscribers = dispatch, store-and-forward = 1h }
            gateways.100 { service = sms, link = smsc, subscribers = "27*", number = "40404" }
            gateways.%s { service = tcp, listen = "127.0.0.1", subscribers = "127.0.0.2", store-and-forward = 1h }
            %s
          }
        }""".formatted(
                            FreePorts.free(), port, folder, centre.port(), tcp, AppClient.settingsOf("dispatch")));
            String id;
            try (Node node = Node.start(file)) {
                centre.bind();
                id = dispatch.send(stored, "Idempotency-Key", "k");
                dispatch.send("{'to': '27831234567 100', 'text': 'x', 'reference': 'awaited'}");
                centre.answer(centre.next(), 0, "1");
                Rig.eventually(() -> assertThat(node.totals().delivered()).isOne());
            }

            try (Node node = Node.start(file)) {
                assertThat(dispatch.send(stored, "Idempotency-Key", "k")).isEqualTo(id);
                assertThat(node.totals().received()).isZero();
                assertThat(AppClient.fields(dispatch.take(), "reference", "state"))
                        .isEqualTo("awaited unconfirmed");
                try (IpPeer depot = IpPeer.open(Service.TCP, Rig.endpoint("127.0.0.2", tcp))) {
                    assertThat(depot.receive(Rig.TIMEOUT)).isPresent();
                    assertThat(AppClient.fields(dispatch.take(), "telegram_id", "reference", "state"))
                            .isEqualTo(id + " später \0 sent");
                }
            }
        }
    }
}
