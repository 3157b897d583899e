package dataswitch.node.tetra;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.LineReader;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A vendor's link in a cluster. */
@Timeout(300)
class PluginLinkInterop {
    @Test
    @SuppressWarnings("try") // The network only has to run.
    void oneNodeLogsInForAllAndAnotherTakesOver(@TempDir Path folder) throws Exception {
        int port = FreePorts.free();
        Path plugins = folder.resolve("plugins");
        try (LaunchedProcess network = ExampleNetwork.start(plugins, port);
                NodeProcesses nodes = new NodeProcesses(folder);
                Socket radio = new Socket(InetAddress.getLoopbackAddress(), port);
                IpPeer application = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", nodes.port()))) {
            radio.setSoTimeout((int) NodeProcesses.TIMEOUT.toMillis());
            radio.getOutputStream().write("LOGIN 7001 example\n".getBytes(US_ASCII));
            assertThat(LineReader.next(radio)).startsWith("WELCOME");
            for (int node = 1; node <= 2; node++) {
                nodes.write(node, nodes.seeds() + """
                        plugins = "%s"
                        links.network { type = tetra-plugin, plugin = lines, connect = "127.0.0.1:%s", issi = 48888
                          settings.password = example }
                        applications.fleet.gateways.64 { service = sds, link = network, subscribers = "*" }
                        """.formatted(plugins, port));
            }
            nodes.start(1, 2);
            nodes.awaitSettled();
            int holder = nodes.nodeWith("dataswitch_link_up");
            assertThat(nodes.sum("dataswitch_link_up")).isOne();
            for (String text : List.of("before", "after")) {
                application.send(nodes.gateway(3 - holder), Bytes.utf8("<7001 64>" + text));
                radio.getOutputStream()
                        .write((LineReader.next(radio).strip().replace("SDS 48888 7001", "SEND 48888") + "\n")
                                .getBytes(US_ASCII));
                assertThat(LineReader.next(radio)).startsWith("TAKEN");
                assertThat(application
                                .receive(Rig.TIMEOUT)
                                .orElseThrow()
                                .telegram()
                                .text(UTF_8))
                        .isEqualTo("<7001 64>" + text);
                if (text.equals("before")) nodes.terminate(holder);
            }
            nodes.awaitLedgerBalanced();
        }
    }
}
