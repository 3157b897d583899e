package dataswitch.loadtest.fleet;

import dataswitch.loadtest.endpoint.SdsKind;
import dataswitch.loadtest.endpoint.TestEndpoint;
import dataswitch.loadtest.endpoint.TetraNetwork;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** The messages of all radios on one link. They wait here, in order, while the switch does not read. */
final class PlayedLink implements AutoCloseable {
    static final int LIP_PI = 10;
    static final int TEXT_PI = 130;

    private static final int MAX_WAITING = 65_536;

    /** One message from a radio, and everything that the switch should make of it. */
    record Message(String radio, int service, String hex, List<Account.Key> expected, long dueNs) {}

    private final TetraNetwork network;
    private final Account account;
    private final Deque<Message> waiting = new ArrayDeque<>();
    private final Set<SdsKind> needed = new HashSet<>(Set.of(SdsKind.ofPi(LIP_PI)));
    private long sent;
    private long answers;

    PlayedLink(FleetScenario.Link link, Path folder, Account account, Consumer<Heard> listener) throws IOException {
        this.account = account;
        TestEndpoint endpoint = link.endpoint() instanceof TestEndpoint.Pei pei
                ? new TestEndpoint.Pei(folder.resolve(pei.device()), pei.pi(), pei.issi())
                : link.endpoint();
        this.network = TetraNetwork.open(
                endpoint, message -> listener.accept(new Heard.OnAir(link, message, false, System.nanoTime())));
        network.air().onMissed(message -> listener.accept(new Heard.OnAir(link, message, true, System.nanoTime())));
    }

    void setOn(String radio, boolean isOn) {
        if (isOn) network.air().switchOn(radio);
        else network.air().switchOff(radio);
    }

    void add(Message message) {
        if (waiting.size() < MAX_WAITING) waiting.add(message);
        else giveUp(message);
    }

    /** Says that the radios will send this kind. A serial radio passes it on only once the switch has asked for it. */
    void need(SdsKind kind) {
        needed.add(kind);
    }

    /** Whether the switch is connected, and takes every needed kind now. */
    boolean isReady() {
        for (SdsKind kind : needed) {
            if (!network.accepts(kind)) return false;
        }
        return true;
    }

    void flush() {
        while (!waiting.isEmpty() && isReady()) {
            Message message = waiting.remove();
            message.expected.forEach(key -> account.expect(key, message.dueNs));
            if (message.expected.isEmpty()) answers++;
            send(message.radio, message.service, message.hex);
        }
    }

    void send(String radio, int service, String hex) {
        sent++;
        network.air().send(radio, network.hostIssi(), service, hex);
    }

    boolean isIdle() {
        return waiting.isEmpty();
    }

    void giveUpWaiting() {
        while (!waiting.isEmpty()) giveUp(waiting.remove());
    }

    private void giveUp(Message message) {
        message.expected.forEach(key -> account.unsent(key, message.dueNs));
    }

    long sent() {
        return sent;
    }

    /** Returns how many answers to orders were sent. They end in the switch. */
    long answers() {
        return answers;
    }

    @Override
    public void close() throws IOException {
        network.close();
    }
}
