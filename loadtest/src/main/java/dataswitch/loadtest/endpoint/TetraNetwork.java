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
import java.util.function.Consumer;

/** A simulated TETRA network, with the router or the serial radio to which the switch connects. */
public final class TetraNetwork implements AutoCloseable {
    private static final int MAX_FOR_ROUTER = 256;

    private static final Duration AIR_TIME = Duration.ofMillis(50);

    private final Air air;
    private final String hostIssi;
    private final Closeable host;
    private final HandsetSender.SwitchSide switchSide;

    private record RouterSide(Air air, SimulatedRouter router) implements HandsetSender.SwitchSide {
        @Override
        public boolean accepts(SdsKind kind) {
            return router.isRegistered() && air.backlog() < MAX_FOR_ROUTER;
        }
    }

    private TetraNetwork(int hostIssi, Closeable host, HandsetSender.SwitchSide switchSide) {
        this.air = switchSide.air();
        this.hostIssi = String.valueOf(hostIssi);
        this.host = host;
        this.switchSide = switchSide;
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
            return new TetraNetwork(sdr.issi(), router::close, new RouterSide(air, router));
        } catch (SocketException e) {
            throw new IOException("Cannot listen on " + sdr.endpoint() + ": " + e.getMessage() + ".", e);
        }
    }

    private static TetraNetwork withRadio(Air air, TestEndpoint.Pei pei) throws IOException {
        SimulatedRadio radio =
                SimulatedRadio.start(air, String.valueOf(pei.issi()), pei.dialect(), pei.device(), AIR_TIME);
        return new TetraNetwork(pei.issi(), radio::close, new RadioSide(air, radio, pei.device()));
    }

    public Air air() {
        return air;
    }

    /** The address of the router's host, or of the serial radio. */
    public String hostIssi() {
        return hostIssi;
    }

    /** Whether a message of this kind can be sent to the switch at this moment. */
    public boolean accepts(SdsKind kind) {
        return switchSide.accepts(kind);
    }

    HandsetSender.SwitchSide switchSide() {
        return switchSide;
    }

    @Override
    public void close() throws IOException {
        try (air) {
            host.close();
        }
    }
}
