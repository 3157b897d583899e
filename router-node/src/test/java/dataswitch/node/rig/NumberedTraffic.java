package dataswitch.node.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Sends numbered telegrams through chosen nodes to 24 destinations, and records all that arrive. Each node has its own
 * sender.
 */
public final class NumberedTraffic implements AutoCloseable {
    private static final int DESTINATIONS = 24;
    private static final long GAP_NS = MILLISECONDS.toNanos(5);

    /** Telegram {@code number} of the sender at node {@code entry}. Its destination is {@code number} modulo 24. */
    public record Sent(int entry, int number, long atNs) {}

    /** The arrival of a telegram at its destination, from the gateway of node {@code exit}. */
    public record Arrived(Sent sent, int exit, long atNs) {}

    private final NodeProcesses nodes;
    private final Selector selector = Selector.open();
    private final DatagramChannel out = DatagramChannel.open().bind(new InetSocketAddress("127.0.0.2", 0));
    private final Map<Integer, List<Sent>> sent = new HashMap<>();
    private final List<Arrived> arrived = new ArrayList<>();
    private final Thread thread = new Thread(this::run, "traffic");
    private Set<Integer> entries = Set.of();

    public NumberedTraffic(NodeProcesses nodes) throws IOException {
        this.nodes = nodes;
        for (int i = 0; i < DESTINATIONS; i++) {
            DatagramChannel.open()
                    .setOption(StandardSocketOptions.SO_RCVBUF, 4 << 20)
                    .bind(new InetSocketAddress("127.0.1." + (i + 1), nodes.port()))
                    .configureBlocking(false)
                    .register(selector, SelectionKey.OP_READ);
        }
        thread.start();
    }

    public synchronized void enterAt(Integer... nodeNumbers) {
        entries = Set.of(nodeNumbers);
    }

    private void run() {
        try {
            for (long dueNs = System.nanoTime(); selector.isOpen(); ) {
                selector.select(this::receive, 2);
                if (System.nanoTime() - dueNs < 0) continue;
                dueNs = System.nanoTime() + GAP_NS;
                send();
            }
        } catch (IOException | ClosedSelectorException closed) {
            // The test is over.
        }
    }

    private synchronized void send() throws IOException {
        for (int entry : entries) {
            List<Sent> own = sent.computeIfAbsent(entry, first -> new ArrayList<>());
            int number = own.size();
            own.add(new Sent(entry, number, System.nanoTime()));
            out.send(
                    UTF_8.encode(
                            "<127.0.1.%s %s>%s %s".formatted(1 + number % DESTINATIONS, nodes.port(), entry, number)),
                    nodes.gateway(entry).toSocketAddress());
        }
    }

    private synchronized void receive(SelectionKey key) {
        try {
            ByteBuffer buffer = ByteBuffer.allocate(100);
            InetSocketAddress from;
            while ((from = (InetSocketAddress) ((DatagramChannel) key.channel()).receive(buffer.clear())) != null) {
                String[] words = UTF_8.decode(buffer.flip()).toString().split("[> ]");
                arrived.add(new Arrived(
                        sent.get(Integer.valueOf(words[2])).get(Integer.parseInt(words[3])),
                        from.getAddress().getAddress()[3] - 10,
                        System.nanoTime()));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Forgets the telegrams sent through this node. Use it when the node was killed and lost its telegrams. */
    public synchronized void forget(int entry) {
        sent.remove(entry);
        arrived.removeIf(it -> it.sent.entry == entry);
    }

    public synchronized List<Arrived> arrived() {
        return List.copyOf(arrived);
    }

    private synchronized List<Sent> sentSince(long timeNs) {
        return sent.values().stream()
                .flatMap(List::stream)
                .filter(it -> it.atNs - timeNs > 0)
                .toList();
    }

    /**
     * Waits until each destination has received a telegram that was sent after {@code sinceNs}. Returns how long that
     * took.
     */
    public Duration awaitAllServed(long sinceNs) {
        Supplier<Map<Integer, Long>> first = () -> arrived().stream()
                .filter(it -> it.sent.atNs - sinceNs > 0)
                .collect(toMap(it -> it.sent.number % DESTINATIONS, it -> it.atNs - sinceNs, Math::min));
        Rig.eventually(NodeProcesses.TIMEOUT, () -> assertThat(first.get()).hasSize(DESTINATIONS));
        return Duration.ofNanos(Collections.max(first.get().values()));
    }

    /** Stops sending, and checks that every telegram sent after {@code sinceNs} arrives once and in order. */
    public void assertExactSince(long sinceNs) {
        enterAt();
        List<Sent> expected = sentSince(sinceNs);
        assertThat(expected).hasSizeGreaterThan(DESTINATIONS);
        Rig.eventually(NodeProcesses.TIMEOUT, () -> {
            Set<Sent> missing = new HashSet<>(expected);
            arrived().forEach(it -> missing.remove(it.sent));
            assertThat(missing.stream().limit(5))
                    .as("the first of " + missing.size() + " missing")
                    .isEmpty();
        });
        Map<List<Integer>, Integer> last = new HashMap<>();
        for (Arrived it : arrived()) {
            if (it.sent.atNs - sinceNs <= 0) continue;
            Integer before = last.put(List.of(it.sent.entry, it.sent.number % DESTINATIONS), it.sent.number);
            assertThat(it.sent.number)
                    .as("doubled or out of order: " + it)
                    .isGreaterThan(requireNonNullElse(before, -1));
        }
        System.out.println(expected.size() + " telegrams arrived once and in order");
    }

    @Override
    public void close() throws IOException {
        out.close();
        List<SelectionKey> keys = List.copyOf(selector.keys());
        selector.close();
        for (SelectionKey key : keys) key.channel().close();
    }
}
