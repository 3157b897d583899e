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

/** Opens each socket and simulator once, however many flows use it. All calls come from one thread. */
public final class TestEndpoints implements AutoCloseable {
    private static final int CONNECTIONS = 1;
    private static final int SMPP_WINDOW = 100;

    private final SimulatedNetworks networks = new SimulatedNetworks();
    private final Map<TestEndpoint, TelegramSender> senders = new HashMap<>();
    private final Map<String, DeliveryReceiver> receivers = new LinkedHashMap<>();
    private final List<Closeable> sockets = new ArrayList<>();

    /** Returns the endpoint's sender with the default concurrency. TCP, DirectIP and SMTP then keep the order. */
    public TelegramSender sender(TestEndpoint testEndpoint) throws IOException {
        return sender(testEndpoint, OptionalInt.empty());
    }

    /**
     * Returns the endpoint's sender. {@code concurrency} is the number of connections, or the SMPP window. The first
     * call for an endpoint sets it.
     */
    public TelegramSender sender(TestEndpoint testEndpoint, OptionalInt concurrency) throws IOException {
        TelegramSender sender = senders.get(testEndpoint);
        if (sender == null) {
            int limit = concurrency.orElse(testEndpoint instanceof TestEndpoint.Smpp ? SMPP_WINDOW : CONNECTIONS);
            sender = testEndpoint instanceof TestEndpoint.Ip ip
                    ? open(ip, limit)
                    : networks.openSender(testEndpoint, limit);
            senders.put(testEndpoint, sender);
        }
        return sender;
    }

    private TelegramSender open(TestEndpoint.Ip ip, int connections) throws IOException {
        if (ip.service() == Service.TCP) return closeLater(new TcpSender(ip.endpoint(), connections));
        if (BatchSocket.supports(ip.endpoint().host())) return closeLater(new BatchUdpSender(ip.endpoint()));
        return closeLater(new UdpSender(ip.endpoint()));
    }

    /** Starts listening, so that {@link #poll} returns the deliveries to these destinations. */
    public void listen(TestEndpoint testEndpoint, AddressRange destinations) throws IOException {
        if (!(testEndpoint instanceof TestEndpoint.Ip ip)) {
            networks.listen(testEndpoint);
            return;
        }
        int port = ip.endpoint().port();
        String key = testEndpoint.service() + " " + port;
        DeliveryReceiver receiver = receivers.get(key);
        if (receiver == null) {
            receiver = closeLater(
                    testEndpoint.service() == Service.TCP ? new TcpReceiver(port) : udpReceiver(port, destinations));
            receivers.put(key, receiver);
        }
        receiver.add(destinations);
    }

    /** Starts the far end of a link, so that the switch's deliveries on it reach nobody else. */
    public void simulate(TestEndpoint link) throws IOException {
        networks.listen(link);
    }

    private static DeliveryReceiver udpReceiver(int port, AddressRange destinations) throws IOException {
        if (!BatchSocket.supports((IpAddress) destinations.first())) return new UdpReceiver(port);
        try {
            return new BatchUdpReceiver(port);
        } catch (BindException takenOnSomeAddress) {
            // The port is in use, as happens when a gateway on this machine listens on its own identifier.
            return new UdpReceiver(port);
        }
    }

    /** Passes on what has arrived, without blocking. Returns true if more telegrams may be waiting. */
    public boolean poll(DeliveryListener deliveryListener) throws IOException {
        boolean more = networks.poll(deliveryListener);
        for (DeliveryReceiver receiver : receivers.values()) more |= receiver.poll(deliveryListener);
        return more;
    }

    /**
     * Returns how many deliveries the tool lost by reading too slowly. {@code kernelDrops} has the kernel's count for
     * each UDP socket.
     */
    public long overflowed(Map<Endpoint, Long> kernelDrops) {
        return networks.overflowed()
                + receivers.values().stream()
                        .flatMap(receiver -> receiver.datagramSockets().stream())
                        .mapToLong(socket -> kernelDrops.getOrDefault(socket, 0L))
                        .sum();
    }

    private <T extends Closeable> T closeLater(T socket) {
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
