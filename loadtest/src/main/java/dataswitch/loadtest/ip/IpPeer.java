package dataswitch.loadtest.ip;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;

/** An application's socket. It sends telegrams, and receives the telegrams that are sent to its address. */
public interface IpPeer extends AutoCloseable {
    /** A telegram, and the socket that it came from. */
    record Received(Endpoint from, Bytes telegram) {}

    /** Port 0 takes any free port. */
    static IpPeer open(Service service, Endpoint local) throws IOException {
        return service == Service.TCP ? new TcpPeer(local) : new UdpPeer(local);
    }

    Endpoint endpoint();

    void send(Endpoint to, Bytes telegram) throws IOException;

    /** Returns the next telegram, or empty if none came within the timeout. */
    Optional<Received> receive(Duration timeout) throws IOException;

    @Override
    void close() throws IOException;
}
