package dataswitch.node.demo;

import dataswitch.config.error.SourceLocation;
import dataswitch.config.value.Listener;
import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.PortProbe;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import dataswitch.protocol.Texts;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The demo's applications. This class prints what they really send and receive. */
final class DemoPeers implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final IpAddress LOOPBACK = IpAddress.v4(0x7F00_0001);

    /**
     * An application. Like every subscriber, it listens on the port number that identifies its gateway. Everything in
     * the demo shares one address, so the gateway itself listens on another port.
     */
    record Application(String name, IpPeer peer, Endpoint gateway) {
        int gatewayId() {
            return peer.endpoint().port();
        }

        String header() {
            return "<127.0.0.1 " + gatewayId() + ">";
        }
    }

    private final PrintWriter out;
    private final List<Application> applications = new ArrayList<>();

    DemoPeers(PrintWriter out) {
        this.out = out;
    }

    Application application(String name, Service service, int preferredPort) throws IOException {
        Application application = new Application(
                name, IpPeer.open(service, free(service, preferredPort)), free(service, preferredPort + 1000));
        applications.add(application);
        return application;
    }

    /** Returns the preferred port if it is free. Otherwise it tries higher ports, in steps of 100. */
    static Endpoint free(Service service, int preferredPort) throws IOException {
        for (int port = preferredPort; port <= Address.MAX_PORT; port += 100) {
            Listener listener = new Listener(service, new Endpoint(LOOPBACK, port), new SourceLocation("demo", 0));
            if (PortProbe.refusals(List.of(listener)).isEmpty()) return listener.endpoint();
        }
        throw new IOException("The demo finds no free port on 127.0.0.1.");
    }

    void heading(String text) {
        out.println();
        out.println(text);
    }

    void say(String who, String verb, String what) {
        out.printf("  %-10s %-6s %s%n", who, verb, what);
    }

    void send(Application sender, String telegram) throws IOException {
        sender.peer().send(sender.gateway(), Bytes.utf8(telegram));
        say(sender.name(), "sends", telegram);
    }

    String expect(Application receiver) throws IOException {
        return receive(receiver, TIMEOUT).orElseThrow(() -> new IOException(receiver.name() + " heard nothing."));
    }

    void showArrivals() throws IOException {
        for (Application application : applications) {
            Optional<String> received;
            do received = receive(application, Duration.ZERO);
            while (received.isPresent());
        }
    }

    private Optional<String> receive(Application receiver, Duration timeout) throws IOException {
        Optional<String> received = receiver.peer().receive(timeout).map(it -> Texts.printable(it.telegram()));
        received.ifPresent(telegram -> say(receiver.name(), "gets", telegram));
        return received;
    }

    @Override
    public void close() throws IOException {
        for (Application application : applications) application.peer().close();
    }
}
