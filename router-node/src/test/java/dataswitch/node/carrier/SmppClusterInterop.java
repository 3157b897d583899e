package dataswitch.node.carrier;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.carrier.ReceivedMessage;
import dataswitch.loadtest.carrier.SimulatedSmsc;
import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class SmppClusterInterop {
    @Test
    void oneNodeBindsToTheCentreForAllAndAnotherTakesOver(@TempDir Path folder) throws Exception {
        BlockingQueue<ReceivedMessage> shown = new LinkedBlockingQueue<>();
        Endpoint centreAt = Rig.endpoint("127.0.0.1", FreePorts.free());
        try (NodeProcesses nodes = new NodeProcesses(folder);
                SimulatedSmsc centre = SimulatedSmsc.start(centreAt, shown::add);
                IpPeer application = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", nodes.port()))) {
            for (int node = 1; node <= 2; node++) {
                nodes.write(node, nodes.seeds() + """
                        links.smsc { type = smpp, connect = "%s", system-id = a, password = b }
                        applications.fleet.gateways.100 { service = sms, link = smsc, subscribers = "*" }
                        """.formatted(centreAt));
            }
            nodes.start(1, 2);
            nodes.awaitSettled();
            int holder = nodes.nodeWith("dataswitch_link_up");
            assertThat(nodes.sum("dataswitch_link_up")).isOne();
            for (String text : List.of("before", "after")) {
                application.send(nodes.gateway(3 - holder), Bytes.utf8("<27831234567 100>" + text));
                ReceivedMessage question = shown.poll(60, SECONDS);
                assertThat(question.text()).endsWith(">" + text);
                centre.send(question.to(), "40404", question.text());
                assertThat(application
                                .receive(Rig.TIMEOUT)
                                .orElseThrow()
                                .telegram()
                                .text(UTF_8))
                        .isEqualTo("<27831234567 100>" + text);
                if (text.equals("before")) nodes.terminate(holder);
            }
            nodes.awaitLedgerBalanced();
        }
    }
}
