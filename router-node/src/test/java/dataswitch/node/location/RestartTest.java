package dataswitch.node.location;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.Node;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.MlpClient;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.ServerKeys;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RestartTest {
    private final int admin = FreePorts.free();
    private final int port = FreePorts.free();
    private final int mlpPort = FreePorts.free();

    @TempDir
    Path folder;

    @Test
    void positionsHistoryAndSubscriptionsOutliveTheNodeAndMlpHasItsOwnTlsAddress() throws Exception {
        MlpClient mlp = new MlpClient(admin, "dispatch");
        ServerKeys keys = ServerKeys.in(folder);
        try (MlpClient.Inbox inbox = new MlpClient.Inbox();
                IpPeer unit = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", port))) {
            Path file = Files.writeString(folder.resolve("switch.conf"), """
                    dataswitch {
                      admin.listen = "127.0.0.1:%s", data-dir = "%s"
                      mlp { listen = "127.0.0.1:%s", tls { key-store = server.p12, password = secret } }
                      applications.fleet {
                        gateways.%s { service = udp, listen = "127.0.0.1", subscribers = "*", handler = tracking }
                        locations.history = 1d
                        mlp-clients.dispatch { password = %s, push-to = "%s" }
                      }
                    }""".formatted(
                            admin, folder, mlpPort, port, mlp.password(), inbox.url()));
            String id;
            try (Node node = Node.start(file)) {
                id = mlp.subscribe(MlpClient.msids("V1") + "<interval>00000001</interval>");
                unit.send(
                        Rig.endpoint("127.0.0.1", port),
                        Bytes.utf8("V1,1,20260301,101500,1,2,0,T\nV1,1,20260301,101600,,,,F"));
                Rig.eventually(() -> assertThat(node.totals().delivered()).isOne());
            }
            try (Node node = Node.start(file)) {
                inbox.clear();
                assertThat(inbox.next().at("concat(//req_id, //Y)")).isEqualTo(id + "2 00 00.000E");
                assertThat(Http.get(admin, "/api/v1/radios/fleet/V1/history").json())
                        .hasSize(2);
                assertThat(Http.get(admin, "/api/v1/radios/fleet/V1")
                                .json()
                                .get("ignition")
                                .asText())
                        .isEqualTo("off");
                assertThat(overTls(keys, mlp.envelope("<tlrsr><req_id>" + id + "</req_id></tlrsr>"))
                                .at("//tlrsa/req_id"))
                        .isEqualTo(id);
                assertThat(node.totals().received()).isZero();
            }
        }
    }

    private MlpClient.Document overTls(ServerKeys keys, String request) throws Exception {
        return new MlpClient.Document(HttpClient.newBuilder()
                .sslContext(keys.client())
                .build()
                .send(
                        java.net.http.HttpRequest.newBuilder(URI.create("https://127.0.0.1:" + mlpPort + "/any"))
                                .POST(java.net.http.HttpRequest.BodyPublishers.ofString(request))
                                .build(),
                        java.net.http.HttpResponse.BodyHandlers.ofString())
                .body());
    }
}
