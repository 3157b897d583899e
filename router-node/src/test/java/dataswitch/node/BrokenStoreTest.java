package dataswitch.node;

import dataswitch.node.rig.Peer;
import dataswitch.node.rig.ScriptedRadio;
import dataswitch.node.rig.WithTetra;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class BrokenStoreTest extends WithTetra {
    @Test
    void aStoreThatCannotBeOpenedAffectsOnlyItsGatewaysAndAcknowledgesNothingUntilItWorks() throws IOException {
        Files.writeString(rig.dataDir(), "a file where the folder should be");
        ScriptedRadio radio = scriptedRadio();
        rig.configure(tetra.pei("radio", "") + """
                applications.fleet.gateways {
                  $A = ${udp} { store-and-forward = 1h }, $B = ${sds} { pi = 192 }, $C = ${udp}
                }
                applications.fleet.routes = [{ from = "* $B", to = "127.0.0.2 $A" }]""");
        radio.startUp().accept("AT+CTSP=1,2,20", "AT+CTSP=1,3,192");
        Peer stored = rig.udp("127.0.0.2", rig.a());
        String message = "\r\n+CTSDSR: 12,7001,0,1000,0,32\r\nC0040561\r\n";
        radio.say(message);
        rig.awaitMetric(it -> it.queued(rig.a()), 1);
        radio.say(message);
        rig.awaitDropped(rig.b(), "duplicate", 1);
        radio.expectNothingFor(Duration.ofMillis(300));
        Peer unstored = rig.udp("127.0.0.3", rig.c());
        unstored.send("<127.0.0.3 $C>x");
        unstored.expect("<127.0.0.3 $C>x");

        Files.delete(rig.dataDir());
        radio.expectSend("12,0", "7001,32", "C0100005").say(ScriptedRadio.OK);
        stored.expect("<7001 $B>a");
        rig.awaitMetric(it -> it.queued(rig.a()), 0);
    }
}
