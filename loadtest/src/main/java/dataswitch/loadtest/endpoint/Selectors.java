package dataswitch.loadtest.endpoint;

import dataswitch.protocol.Endpoint;
import java.io.IOException;
import java.net.ProtocolFamily;
import java.net.StandardProtocolFamily;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Helpers for the senders and receivers that use the JDK's non-blocking sockets. */
final class Selectors {
    /** The time limit for a whole connection, from opening to closing. */
    static final long CONNECTION_TIMEOUT_NS = Duration.ofSeconds(10).toNanos();

    @FunctionalInterface
    interface Binding {
        void bind() throws IOException;
    }

    private Selectors() {}

    static ProtocolFamily familyOf(Endpoint endpoint) {
        return endpoint.host().isV4() ? StandardProtocolFamily.INET : StandardProtocolFamily.INET6;
    }

    static void bind(Endpoint local, Binding binding) throws IOException {
        try {
            binding.bind();
        } catch (IOException e) {
            throw new IOException("Cannot listen as the destination " + local + ": " + e.getMessage() + ".", e);
        }
    }

    static List<SelectionKey> ready(Selector selector) throws IOException {
        List<SelectionKey> keys = new ArrayList<>();
        selector.selectNow(keys::add);
        return keys;
    }

    static void close(Selector selector) throws IOException {
        try (selector) {
            for (SelectionKey key : selector.keys()) key.channel().close();
        }
    }
}
