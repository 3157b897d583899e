package dataswitch.node;

import dataswitch.config.error.ConfigError;
import dataswitch.config.value.Listener;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.net.ProtocolFamily;
import java.net.StandardProtocolFamily;
import java.nio.channels.DatagramChannel;
import java.nio.channels.NetworkChannel;
import java.nio.channels.ServerSocketChannel;
import java.util.ArrayList;
import java.util.List;

/** Checks that listeners can be opened, by binding each for a moment. */
public final class PortProbe {
    /** A listener that the system would not bind. */
    public record Refused(Listener listener, IOException cause) {
        public ConfigError error() {
            return listener.bindError(cause);
        }

        public boolean isInUse() {
            return Listener.isInUse(cause);
        }
    }

    private PortProbe() {}

    public static List<Refused> refusals(List<Listener> listeners) {
        List<Refused> refusals = new ArrayList<>();
        for (Listener listener : listeners) {
            try (NetworkChannel channel = open(listener)) {
                channel.bind(listener.endpoint().toSocketAddress());
            } catch (IOException e) {
                refusals.add(new Refused(listener, e));
            } catch (UnsupportedOperationException e) {
                refusals.add(new Refused(listener, new IOException("IPv6 is off on this machine", e)));
            }
        }
        return refusals;
    }

    private static NetworkChannel open(Listener listener) throws IOException {
        ProtocolFamily family =
                listener.endpoint().host().isV4() ? StandardProtocolFamily.INET : StandardProtocolFamily.INET6;
        return listener.protocol() == Service.UDP ? DatagramChannel.open(family) : ServerSocketChannel.open(family);
    }
}
