package dataswitch.loadtest.endpoint;

import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import java.io.Closeable;
import java.io.IOException;
import java.net.BindException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/** Opens each socket and simulator once, however many flows use it. One thread makes all calls. */
public final class TestEndpoints implements AutoCloseable {
    private static final int CONNECTIONS = 1;
    private static final int SMPP_WINDOW = 100;

    private final SimulatedNetworks networks = new SimulatedNetworks();
    private final Map<TestEndpoint, TelegramSender> inlets = new HashMap<>();
    private final Map<String, DeliveryReceiver> outlets = new LinkedHashMap<>();
    private final List<Closeable> sockets = new ArrayList<>();

    /** One that keeps the order. */
    public TelegramSender inlet(TestEndpoint testEndpoint) throws IOException {
        return inlet(testEndpoint, OptionalInt.empty());
    }

    /** {@code atOnce} is the number of connections, or SMPP's window. The first to ask for a way decides it. */
    public TelegramSender inlet(TestEndpoint testEndpoint, OptionalInt atOnce) throws IOException {
        TelegramSender inlet = inlets.get(testEndpoint);
        if (inlet == null) {
            int most = atOnce.orElse(testEndpoint instanceof TestEndpoint.Smpp ? SMPP_WINDOW : CONNECTIONS);
            inlet = testEndpoint instanceof TestEndpoint.Ip ip ? open(ip, most) : networks.inlet(testEndpoint, most);
            inlets.put(testEndpoint, inlet);
        }
        return inlet;
    }

    private TelegramSender open(TestEndpoint.Ip way, int connections) throws IOException {
        if (way.service() == Service.TCP) return kept(new TcpSender(way.endpoint(), connections));
        if (BatchSocket.serves(way.endpoint().host())) return kept(new BatchUdpSender(way.endpoint()));
        return kept(new UdpSender(way.endpoint()));
    }

    /** From now on {@link #poll} tells what reaches these destinations. */
    public void listen(TestEndpoint testEndpoint, AddressRange destinations) throws IOException {
        if (!(testEndpoint instanceof TestEndpoint.Ip ip)) {
            networks.listen(testEndpoint);
            return;
        }
        int port = ip.endpoint().port();
        String key = testEndpoint.service() + " " + port;
        DeliveryReceiver outlet = outlets.get(key);
        if (outlet == null) {
            outlet =
                    kept(testEndpoint.service() == Service.TCP ? new TcpReceiver(port) : udpOutlet(port, destinations));
            outlets.put(key, outlet);
        }
        outlet.add(destinations);
    }

    private static DeliveryReceiver udpOutlet(int port, AddressRange destinations) throws IOException {
        if (!BatchSocket.serves((IpAddress) destinations.first())) return new UdpReceiver(port);
        try {
            return new BatchUdpReceiver(port);
        } catch (BindException takenOnSomeAddress) {
            // As it is when the gateway listens on its identifier, on this machine.
            return new UdpReceiver(port);
        }
    }

    /** Does not wait. True if more may be there already. */
    public boolean poll(DeliveryListener deliveryListener) throws IOException {
        boolean more = networks.poll(deliveryListener);
        for (DeliveryReceiver outlet : outlets.values()) more |= outlet.poll(deliveryListener);
        return more;
    }

    /** Deliveries that we lost ourselves by reading too slowly, given the kernel's count for each UDP socket. */
    public long overflowed(Map<Endpoint, Long> kernelDrops) {
        return networks.overflowed()
                + outlets.values().stream()
                        .flatMap(outlet -> outlet.datagramSockets().stream())
                        .mapToLong(socket -> kernelDrops.getOrDefault(socket, 0L))
                        .sum();
    }

    private <T extends Closeable> T kept(T socket) {
        sockets.add(socket);
        return socket;
    }

    @Override
    public void close() throws IOException {
        try (networks) {
            for (Closeable socket : sockets) socket.close();
        }
    }
}
