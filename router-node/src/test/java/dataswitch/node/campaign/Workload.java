package dataswitch.node.campaign;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.campaign.History.Answer;
import dataswitch.node.campaign.History.Kind;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Sends numbered telegrams to each node while it is ready, as a load balancer would, and records what arrives. Each
 * node gets 50 a second for queues in memory, 5 for the store, and 5 more for the store that it must answer.
 */
final class Workload implements AutoCloseable {
    static final int MEMORY_GATEWAY = 6400;
    static final int STORED_GATEWAY = 6401;
    static final int BOUNDED_GATEWAY = 6402;
    static final int DIRECT_IP_PORT = 10_800;
    static final List<String> MEMORY_DESTINATIONS = hosts("127.0.1.", 12);

    private static final List<String> STORED_DESTINATIONS = hosts("127.0.2.", 6);

    /** It listens only after the faults, so its backlog reaches the bound of its gateway. */
    private static final String LATE_DESTINATION = "127.0.3.1";

    private static final int ANSWER_TIME_MS = 5000;

    private final History history;
    private final IntPredicate isReady;
    private final AtomicInteger lastNumber = new AtomicInteger();
    private final List<IpPeer> peers = new CopyOnWriteArrayList<>();
    private final ExecutorService receivers = Executors.newCachedThreadPool();
    private final ScheduledExecutorService senders = Executors.newScheduledThreadPool(9);
    private final List<Future<?>> tasks = new ArrayList<>();

    Workload(History history, IntPredicate isReady) throws IOException {
        this.history = history;
        this.isReady = isReady;
        for (String host : MEMORY_DESTINATIONS) listen(Service.UDP, host, MEMORY_GATEWAY);
        for (String host : STORED_DESTINATIONS) listen(Service.TCP, host, STORED_GATEWAY);
    }

    private static List<String> hosts(String prefix, int count) {
        return IntStream.rangeClosed(1, count).mapToObj(i -> prefix + i).toList();
    }

    private void listen(Service service, String host, int port) throws IOException {
        IpPeer peer = IpPeer.open(service, Rig.endpoint(host, port));
        peers.add(peer);
        tasks.add(receivers.submit(() -> {
            while (!receivers.isShutdown()) {
                peer.receive(Duration.ofSeconds(1))
                        .filter(received -> !received.telegram().isEmpty())
                        .ifPresent(received -> record(host, received));
            }
            return host;
        }));
    }

    private void record(String host, IpPeer.Received received) {
        int exit = Integer.parseInt(received.from().host().toString().replace("127.0.0.1", ""));
        history.arrived.add(new History.Arrived(
                Integer.parseInt(received.telegram().text(UTF_8)), host, exit, System.currentTimeMillis()));
    }

    void openLateDestination() throws IOException {
        listen(Service.TCP, LATE_DESTINATION, BOUNDED_GATEWAY);
    }

    void startSending(int node) throws IOException {
        IpPeer udp = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0." + (100 + node), 0));
        peers.add(udp);
        Sender byUdp = (number, telegram) -> {
            udp.send(Rig.endpoint(NodeProcesses.host(node), MEMORY_GATEWAY), telegram);
            return Answer.NONE;
        };
        List<String> answered = new ArrayList<>(STORED_DESTINATIONS);
        answered.addAll(List.of(LATE_DESTINATION, LATE_DESTINATION));
        repeat(node, Kind.MEMORY, 20, MEMORY_DESTINATIONS, byUdp);
        repeat(node, Kind.STORED, 200, STORED_DESTINATIONS, byUdp);
        repeat(node, Kind.ANSWERED, 200, answered, (number, telegram) -> sendSession(node, number, telegram));
    }

    @FunctionalInterface
    private interface Sender {
        Answer send(int number, Bytes telegram) throws IOException;
    }

    private void repeat(int node, Kind kind, long gapMs, List<String> destinations, Sender sender) {
        AtomicInteger turn = new AtomicInteger();
        Runnable sendOne = () -> {
            if (!isReady.test(node)) return;
            int number = lastNumber.incrementAndGet();
            String host = destinations.get(turn.getAndIncrement() % destinations.size());
            int port = kind == Kind.MEMORY
                    ? MEMORY_GATEWAY
                    : host.equals(LATE_DESTINATION) ? BOUNDED_GATEWAY : STORED_GATEWAY;
            long atMs = System.currentTimeMillis();
            Answer answer;
            try {
                answer = sender.send(number, Bytes.utf8("<" + host + " " + port + ">" + number));
            } catch (IOException e) {
                answer = Answer.NONE;
            }
            history.sent.add(new History.Sent(number, kind, node, host, atMs, answer));
        };
        tasks.add(senders.scheduleWithFixedDelay(sendOne, 0, gapMs, MILLISECONDS));
    }

    /** One session of an Iridium unit. The answer's last byte is 1 for yes. */
    private static Answer sendSession(int node, int number, Bytes telegram) throws IOException {
        Bytes header = Bytes.bigEndian(number, 4)
                .concat(Bytes.utf8("30023401000001" + node))
                .concat(Bytes.of(0, number >> 8, number, 0, 0))
                .concat(Bytes.bigEndian(Instant.now().getEpochSecond(), 4));
        try (Socket socket = new Socket()) {
            socket.connect(new InetSocketAddress(NodeProcesses.host(node), DIRECT_IP_PORT), ANSWER_TIME_MS);
            socket.setSoTimeout(ANSWER_TIME_MS);
            socket.getOutputStream()
                    .write(element(1, element(1, header).concat(element(2, telegram)))
                            .toArray());
            byte[] answer = socket.getInputStream().readNBytes(7);
            return answer.length < 7 ? Answer.NONE : answer[6] == 1 ? Answer.YES : Answer.NO;
        }
    }

    private static Bytes element(int id, Bytes content) {
        return Bytes.of(id).concat(Bytes.bigEndian(content.size(), 2)).concat(content);
    }

    /** Throws if a sender or a receiver has failed, since the history is then worthless. */
    void stopSending() throws InterruptedException, ExecutionException {
        for (Future<?> task : tasks) {
            if (task.isDone()) task.get();
        }
        senders.shutdown();
        assertThat(senders.awaitTermination(30, SECONDS)).isTrue();
    }

    @Override
    public void close() throws IOException {
        senders.shutdownNow();
        receivers.shutdownNow();
        for (IpPeer peer : peers) peer.close();
    }
}
