package dataswitch.node.cli;

import static java.util.Objects.requireNonNull;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Texts;
import java.io.IOException;
import java.time.Duration;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code send}. */
@Command(
        name = "send",
        header = "Sends one telegram to a gateway.",
        description = {
            "The switch never tells a sender of a discard: status and trace show it, and explain foretells it.",
            "%n  dataswitch send --from 127.0.0.2 127.0.0.1:6400 '<127.0.0.3 6401>hello'%n"
        })
final class SendCommand extends Subcommand {
    @Parameters(
            index = "0",
            paramLabel = "HOST:PORT",
            description = "Where the gateway listens. A port alone is on 127.0.0.1.")
    private @Nullable Endpoint gateway;

    @Mixin
    private TelegramArgument telegram = new TelegramArgument();

    @Mixin
    private PeerOptions peerOptions = new PeerOptions();

    @Option(names = "--from", paramLabel = "HOST[:PORT]", description = "The address of this machine to send from.")
    private @Nullable String from;

    @Option(
            names = "--wait",
            paramLabel = "TIME",
            description = "Then wait this long for a reply to the --from address and port, and print it. Exits"
                    + " with 1 if none comes.")
    private @Nullable Duration wait;

    @Override
    public Integer call() throws IOException {
        Endpoint to = requireNonNull(gateway);
        Bytes bytes = telegram.read(this);
        try (IpPeer peer = peerOptions.open(local(to))) {
            try {
                peer.send(to, bytes);
            } catch (IOException e) {
                throw new IOException("Cannot send to " + peerOptions.service() + " " + to + ": " + e.getMessage(), e);
            }
            err().println("sent " + bytes + " to " + peerOptions.service() + " " + to);
            if (wait == null) return Main.OK;
            IpPeer.Received reply = peer.receive(wait).orElseThrow(() -> new IOException("No reply came."));
            out().println(Texts.printable(reply.telegram()));
            return Main.OK;
        }
    }

    private Endpoint local(Endpoint to) {
        try {
            Endpoint local = Endpoint.parse(
                    from != null ? from : to.host().isLoopback() ? loopback(to) : "0.0.0.0", OptionalInt.of(0));
            if (from == null || local.speaksVersionOf(to.host())) return local;
            throw misuse("--from and the gateway must both be IPv4 or both IPv6.");
        } catch (IllegalArgumentException e) {
            throw misuse("--from '" + from + "': " + e.getMessage() + ".");
        }
    }

    private static String loopback(Endpoint to) {
        return to.host().isV4() ? "127.0.0.1" : "::1";
    }
}
