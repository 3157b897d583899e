package dataswitch.node.cli;

import static java.util.Objects.requireNonNull;

import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.SimulatedRouter;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.TetraAddress;
import java.io.IOException;
import java.net.SocketException;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code simulate sdr}. */
@Command(
        name = "sdr",
        header = "Plays a Dimetra short data router.",
        description = {TetraSimulatorConsole.HANDSET_HELP, "The router itself obeys: disconnect.%n"})
final class SimulateSdrCommand extends TetraSimulatorConsole {
    @Option(names = "--listen", paramLabel = "HOST:PORT", description = "Default: ${DEFAULT-VALUE}.")
    private Endpoint listen = Endpoint.parse("127.0.0.1:4176", OptionalInt.empty());

    @Option(names = "--issi", paramLabel = "N", description = "The host's address. Default: ${DEFAULT-VALUE}.")
    private int issi = 48_888;

    @Option(
            names = "--pass-number",
            paramLabel = "N",
            description = "The host's pass number. Default: ${DEFAULT-VALUE}.")
    private long passNumber = 167_897_530;

    private @Nullable SimulatedRouter router;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (issi < 1 || issi >= TetraAddress.MAX_SSI || passNumber >> 32 != 0) {
            throw misuse("--issi has 24 bits, and --pass-number 32.");
        }
        try (Air air = openAir(null, Set.of());
                SimulatedRouter started = SimulatedRouter.start(air, listen, issi, passNumber)) {
            router = started;
            return runConsole("the router for host " + issi + " listens on " + listen, String.valueOf(issi));
        } catch (SocketException e) {
            throw new IOException("Cannot listen on " + listen + ": " + e.getMessage() + ".", e);
        }
    }

    @Override
    boolean execute(String command) throws IOException {
        if (!command.equals("disconnect")) return false;
        requireNonNull(router).disconnect();
        return true;
    }
}
