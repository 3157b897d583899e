package dataswitch.node;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class DirectoryRoutingTest {
    private static final String SETTINGS = """
            directory = "fleet.csv"
            applications.fleet {
              gateways { $A = ${udp}, $B = ${udp} { subscribers = ["@desks"] } }
              routes = [{ from = "@patrol $A", to = "@desks $B" }]
            }""";

    @RegisterExtension
    static Rig rig = new Rig();

    private static Optional<String> reloadWith(String rows) throws IOException {
        Files.writeString(rig.file().resolveSibling("fleet.csv"), "Address;Groups\r\n" + rows);
        return rig.tryToConfigure(SETTINGS);
    }

    @Test
    void aGroupRoutesItsMembersAndChangesOnReload() throws IOException {
        assertThat(reloadWith("127.0.0.2;patrol\r\n127.0.0.4;desks\r\n")).isEmpty();
        Peer first = rig.udp("127.0.0.2", rig.a());
        Peer second = rig.udp("127.0.0.3", rig.a());
        Peer controlRoom = rig.udp("127.0.0.4", rig.b());
        Peer standby = rig.udp("127.0.0.5", rig.b());
        first.send("one");
        controlRoom.expect("<127.0.0.2 $A>one");
        second.send("not yet a member");
        rig.awaitDropped(rig.a(), "no-route", 1);

        assertThat(reloadWith("127.0.0.3;patrol\r\n127.0.0.4;desks\r\n127.0.0.5;desks\r\n"))
                .isEmpty();
        first.send("no longer a member");
        rig.awaitDropped(rig.a(), "no-route", 2);
        second.send("two");
        controlRoom.expect("<127.0.0.3 $A>two");
        standby.expect("<127.0.0.3 $A>two");

        assertThat(reloadWith("3.00234E+14;patrol\r\n").orElseThrow()).contains("row 2", "scientific notation");
        second.send("three");
        controlRoom.expect("<127.0.0.3 $A>three");
    }
}
