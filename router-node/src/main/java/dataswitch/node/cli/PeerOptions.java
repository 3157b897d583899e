package dataswitch.node.cli;

import dataswitch.config.value.Listener;
import dataswitch.loadtest.ip.IpPeer;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.io.IOException;
import picocli.CommandLine.Option;

/** Which transport {@code send} and {@code listen} use. */
final class PeerOptions {
    @Option(names = "--tcp", description = "Use TCP, one telegram per connection, instead of UDP.")
    private boolean tcp;

    Service service() {
        return tcp ? Service.TCP : Service.UDP;
    }

    IpPeer open(Endpoint local) throws IOException {
        try {
            return IpPeer.open(service(), local);
        } catch (IOException e) {
            String cure = Listener.isInUse(e)
                    ? "If the switch holds it, use another address of this machine, such as 127.0.0.2."
                    : "Use an address of this machine, and a port that this user may open.";
            throw new IOException("Cannot open " + service() + " " + local + ": " + e.getMessage() + ". " + cure, e);
        }
    }
}
