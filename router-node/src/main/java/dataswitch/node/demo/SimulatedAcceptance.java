package dataswitch.node.demo;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.loadtest.ip.IpPeer;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.Node;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;

/**
 * A switch, a radio and a third party for {@code accept --simulate}. Their telegrams really pass through the switch.
 */
public final class SimulatedAcceptance implements AutoCloseable {
    public static final String MOBILE = "7034 130";
    public static final String TERMINAL = "7035 131";
    private static final String ISSI = "1000";

    private final TemporaryFolder folder = TemporaryFolder.make();
    private final Air air = new Air(airMessage -> {}, null, Set.of());
    private final Path device = folder.path().resolve("radio.tty");
    private final SimulatedRadio radio =
            SimulatedRadio.start(air, ISSI, SimulatedRadio.Dialect.ETSI, device, Duration.ofMillis(20));
    private final IpPeer application = IpPeer.open(Service.UDP, DemoPeers.free(Service.UDP, 6400));
    private final Endpoint gateway = DemoPeers.free(Service.UDP, 7400);
    private final Endpoint admin = DemoPeers.free(Service.TCP, 8180);
    private final Node node;

    private SimulatedAcceptance() throws IOException, InvalidConfiguration {
        node = Node.start(folder.write("rehearsal.conf", """
                dataswitch {
                  admin.listen = "%s"
                  links.radio { type = pei, device = "%s", min-gap = 200ms }
                  applications.third-party.gateways {
                    %s { service = udp, listen = "%s", subscribers = ["127.0.0.1"] }
                    130 { service = sds, link = radio, subscribers = ["7034"] }
                    131 { service = sds, link = radio, subscribers = ["7035"] }
                  }
                }
                """.formatted(
                        admin, device, application.endpoint().port(), gateway)));
    }

    public static SimulatedAcceptance start() throws IOException, InvalidConfiguration {
        if (!DemoRadio.isPossible()) throw new IOException("The simulated radio takes Linux.");
        return new SimulatedAcceptance();
    }

    public Endpoint admin() {
        return admin;
    }

    public String lan() {
        return "127.0.0.1 " + application.endpoint().port();
    }

    /** Does what the third party would for this test. */
    public void play(int test) {
        try {
            switch (test) {
                case 1 -> application.send(gateway, Bytes.utf8("<" + MOBILE + ">Radio check"));
                case 2 -> air.sendText("7034", ISSI, "<" + lan() + ">Loud and clear");
                case 3 -> application.send(gateway, Bytes.utf8("<" + TERMINAL + ">JOB,17"));
                default ->
                    air.send(
                            "7035",
                            ISSI,
                            AirMessage.TYPE_4,
                            "830201" + Bytes.utf8("<" + lan() + ">ACK,17").toHex());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        node.close();
        application.close();
        radio.close();
        air.close();
        folder.close();
    }
}
