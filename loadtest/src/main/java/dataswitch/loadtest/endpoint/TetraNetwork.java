package dataswitch.loadtest.endpoint;

import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.loadtest.tetra.SimulatedRouter;
import java.io.Closeable;
import java.io.IOException;
import java.net.SocketException;
import java.time.Duration;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntPredicate;

/** A simulated TETRA network, with the router or the serial radio to which the switch connects. */
public final class TetraNetwork implements AutoCloseable {
    private static final int MAX_FOR_ROUTER = 256;

    /** A pseudo-terminal's buffer holds this many lines of the greatest length. */
    private static final int MAX_FOR_RADIO = 4;

    private static final Duration AIR_TIME = Duration.ofMillis(50);

    private final Air air;
    private final String hostIssi;
    private final Closeable host;
    private final IntPredicate acceptsPi;
    private final BooleanSupplier hasReadAll;

    private TetraNetwork(Air air, int hostIssi, Closeable host, IntPredicate acceptsPi, BooleanSupplier hasReadAll) {
        this.air = air;
        this.hostIssi = String.valueOf(hostIssi);
        this.host = host;
        this.acceptsPi = acceptsPi;
        this.hasReadAll = hasReadAll;
    }

    /** The endpoint is {@code sdr} or {@code pei}. {@code onHandset} gets each message that reaches a handset. */
    public static TetraNetwork open(TestEndpoint testEndpoint, Consumer<AirMessage> onHandset) throws IOException {
        Air air = new Air(onHandset, null, Set.of());
        try {
            return testEndpoint instanceof TestEndpoint.Sdr sdr
                    ? withRouter(air, sdr)
                    : withRadio(air, (TestEndpoint.Pei) testEndpoint);
        } catch (IOException e) {
            air.close();
            throw e;
        }
    }

    private static TetraNetwork withRouter(Air air, TestEndpoint.Sdr sdr) throws IOException {
        try {
            SimulatedRouter router = SimulatedRouter.start(air, sdr.endpoint(), sdr.issi(), sdr.passNumber());
            return new TetraNetwork(
                    air,
                    sdr.issi(),
                    router::close,
                    pi -> router.isRegistered() && air.backlog() < MAX_FOR_ROUTER,
                    () -> true);
        } catch (SocketException e) {
            throw new IOException("Cannot listen on " + sdr.endpoint() + ": " + e.getMessage() + ".", e);
        }
    }

    private static TetraNetwork withRadio(Air air, TestEndpoint.Pei pei) throws IOException {
        SimulatedRadio radio = SimulatedRadio.start(
                air, String.valueOf(pei.issi()), SimulatedRadio.Dialect.ETSI, pei.device(), AIR_TIME);
        return new TetraNetwork(
                air,
                pei.issi(),
                radio::close,
                pi -> radio.passesOn(pi) && air.backlog() < MAX_FOR_RADIO && radio.hasHostReadAll(),
                radio::hasHostReadAll);
    }

    public Air air() {
        return air;
    }

    /** The address of the router's host, or of the serial radio. */
    public String hostIssi() {
        return hostIssi;
    }

    /** Whether a message with this PI can be sent to the switch at this moment. */
    public boolean accepts(int pi) {
        return acceptsPi.test(pi);
    }

    /** Whether the switch has read everything that has arrived. */
    public boolean hasReadAll() {
        return hasReadAll.getAsBoolean();
    }

    @Override
    public void close() throws IOException {
        try (air) {
            host.close();
        }
    }
}
