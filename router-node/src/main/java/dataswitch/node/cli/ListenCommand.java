package dataswitch.node.cli;

import static java.util.Objects.requireNonNull;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Texts;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code listen}. */
@Command(
        name = "listen",
        header = "Prints the telegrams that arrive, one to a line.",
        description = {
            "Control characters and bytes that are not UTF-8 are shown as escapes.",
            "%n  dataswitch listen 127.0.0.3:6401%n"
        })
final class ListenCommand extends Subcommand {
    private static final Duration LONGEST = Duration.ofDays(36_500);

    @Parameters(paramLabel = "HOST:PORT", description = "The subscriber's address, and the id of its gateway.")
    private @Nullable Endpoint local;

    @Mixin
    private PeerOptions peerOptions = new PeerOptions();

    @Option(
            names = "--count",
            paramLabel = "N",
            description = "Stop after this many. Exits with 1 if fewer come within --for.")
    private @Nullable Long count;

    @Option(names = "--for", paramLabel = "TIME", description = "Stop after this long, such as 10s.")
    private Duration time = LONGEST;

    @Option(names = "--hex", description = "Print the bytes in hex.")
    private boolean hex;

    @Option(
            names = {"-v", "--verbose"},
            description = "Start each line with the time and the socket that it came from.")
    private boolean verbose;

    @Override
    public Integer call() throws IOException {
        if (count != null && count < 1) throw misuse("--count must be at least 1.");
        try (IpPeer peer = peerOptions.open(requireNonNull(local))) {
            err().println("listening on " + peerOptions.service() + " " + local);
            long deadlineNs = System.nanoTime() + time.toNanos();
            long received = 0;
            while ((count == null || received < count) && System.nanoTime() - deadlineNs < 0 && !out().checkError()) {
                Optional<IpPeer.Received> next = peer.receive(Duration.ofNanos(deadlineNs - System.nanoTime()));
                next.ifPresent(this::print);
                if (next.isPresent()) received++;
            }
            if (count == null || received == count) return Main.OK;
            throw new IOException("Only " + received + " of " + count + " telegrams came.");
        }
    }

    private void print(IpPeer.Received received) {
        String prefix = verbose ? Instant.now().truncatedTo(ChronoUnit.MILLIS) + " " + received.from() + " " : "";
        out().println(prefix + (hex ? received.telegram().toHex() : Texts.printable(received.telegram())));
    }
}
