package dataswitch.node.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Optional;

/** An application on a real socket. Its text passes through {@link Rig#fill}, so it can name ports as {@code $A}. */
public final class Peer {
    private final Rig rig;
    private final IpPeer socket;
    private final Endpoint gateway;

    Peer(Rig rig, IpPeer socket, Endpoint gateway) {
        this.rig = rig;
        this.socket = socket;
        this.gateway = gateway;
    }

    public void send(String telegram) {
        send(rig.bytes(telegram));
    }

    public void send(Bytes telegram) {
        sendTo(gateway, telegram);
    }

    public void sendTo(Endpoint to, Bytes telegram) {
        try {
            socket.send(to, telegram);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Optional<IpPeer.Received> poll(Duration timeout) {
        try {
            return socket.receive(timeout);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public IpPeer.Received receive() {
        return poll(Rig.TIMEOUT).orElseThrow(() -> new AssertionError(socket.endpoint() + " heard nothing"));
    }

    public String receiveText() {
        return receive().telegram().text(UTF_8);
    }

    /** Asserts that these telegrams arrive next, in this order. */
    public void expect(String... telegrams) {
        for (String telegram : telegrams) assertThat(receiveText()).isEqualTo(rig.fill(telegram));
    }

    public void expect(Bytes telegram) {
        assertThat(receive().telegram().toHex()).isEqualTo(telegram.toHex());
    }

    public Endpoint endpoint() {
        return socket.endpoint();
    }
}
