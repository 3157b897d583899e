package dataswitch.loadtest.endpoint;

import dataswitch.loadtest.carrier.ReceivedMessage;
import dataswitch.loadtest.carrier.SimulatedIridium;
import dataswitch.loadtest.carrier.SimulatedMailServer;
import dataswitch.loadtest.carrier.SimulatedModem;
import dataswitch.loadtest.carrier.SimulatedSmsc;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Runs the simulators for all test endpoints other than UDP and TCP. The simulators have threads of their own, so they
 * put the switch's deliveries in a queue.
 */
final class SimulatedNetworks implements AutoCloseable {
    private static final int MAX_DELIVERIES = 65_536;
    private static final int MAX_IN_MODEM = 50;
    private static final Endpoint ANY_PORT = new Endpoint(IpAddress.v4(0x7F00_0001), 0);

    private record Delivery(Subscriber destination, Bytes telegram, long atNs) {}

    @FunctionalInterface
    private interface Opener<T> {
        T open() throws IOException;
    }

    private final BlockingQueue<Delivery> deliveries = new ArrayBlockingQueue<>(MAX_DELIVERIES);
    private final AtomicLong overflowed = new AtomicLong();
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();
    private final Map<Endpoint, SimulatedSmsc> centres = new HashMap<>();
    private final Map<Path, SimulatedModem> modems = new HashMap<>();
    private final Map<String, HandsetSender.SwitchSide> switchSides = new HashMap<>();
    private final Set<Endpoint> servers = new HashSet<>();

    TelegramSender openSender(TestEndpoint testEndpoint, int concurrency) throws IOException {
        if (testEndpoint instanceof TestEndpoint.Smpp smpp) {
            return new SmscSender(centre(smpp), smpp.number(), concurrency);
        }
        if (testEndpoint instanceof TestEndpoint.Modem modem) return new ModemSender(modem(modem));
        if (testEndpoint instanceof TestEndpoint.Sdr sdr) return new HandsetSender(router(sdr), sdr.issi(), sdr.kind());
        if (testEndpoint instanceof TestEndpoint.Pei pei) return new HandsetSender(radio(pei), pei.issi(), pei.kind());
        if (testEndpoint instanceof TestEndpoint.Clients clients) {
            return closeLater(new BlockingSender(concurrency, new ClientPoster(clients)));
        }
        if (testEndpoint instanceof TestEndpoint.Smtp smtp) {
            return closeLater(new BlockingSender(concurrency, (from, telegram) -> mail(smtp, from, telegram)));
        }
        SimulatedIridium iridium = closeLater(
                SimulatedIridium.start(ANY_PORT, ((TestEndpoint.DirectIp) testEndpoint).endpoint(), message -> {}));
        return closeLater(new BlockingSender(concurrency, (unit, telegram) -> iridium.send(unit.toString(), telegram)));
    }

    void listen(TestEndpoint testEndpoint) throws IOException {
        if (testEndpoint instanceof TestEndpoint.Smpp smpp) centre(smpp);
        if (testEndpoint instanceof TestEndpoint.Modem modem) modem(modem);
        if (testEndpoint instanceof TestEndpoint.Sdr sdr) router(sdr);
        if (testEndpoint instanceof TestEndpoint.Pei pei) radio(pei);
        if (testEndpoint instanceof TestEndpoint.DirectIp iridium && servers.add(iridium.endpoint())) {
            closeLater(SimulatedIridium.start(
                    iridium.endpoint(), ANY_PORT, message -> onDelivery(Service.SBD, message.to(), message.content())));
        }
        if (testEndpoint instanceof TestEndpoint.Smtp smtp && servers.add(smtp.endpoint())) {
            closeLater(SimulatedMailServer.start(
                    smtp.endpoint(),
                    mail -> onDelivery(Service.EMAIL, mail.to(), Bytes.utf8(SimulatedMailServer.body(mail)))));
        }
    }

    boolean poll(DeliveryListener deliveryListener) {
        for (int i = 0; i < DeliveryReceiver.BATCH; i++) {
            Delivery next = deliveries.poll();
            if (next == null) return false;
            deliveryListener.onDelivery(next.destination, next.telegram, next.atNs);
        }
        return true;
    }

    long overflowed() {
        return overflowed.get();
    }

    private SimulatedSmsc centre(TestEndpoint.Smpp testEndpoint) throws IOException {
        return openOnce(
                centres,
                testEndpoint.endpoint(),
                () -> closeLater(SimulatedSmsc.start(testEndpoint.endpoint(), this::onSms)));
    }

    private SimulatedModem modem(TestEndpoint.Modem testEndpoint) throws IOException {
        return openOnce(
                modems,
                testEndpoint.device(),
                () -> closeLater(SimulatedModem.start(testEndpoint.device(), "", this::onSms)));
    }

    private HandsetSender.SwitchSide router(TestEndpoint.Sdr testEndpoint) throws IOException {
        return tetra(testEndpoint.endpoint().toString(), testEndpoint);
    }

    private HandsetSender.SwitchSide radio(TestEndpoint.Pei testEndpoint) throws IOException {
        return tetra(testEndpoint.device().toString(), testEndpoint);
    }

    private HandsetSender.SwitchSide tetra(String place, TestEndpoint testEndpoint) throws IOException {
        return openOnce(switchSides, place, () -> {
            TetraNetwork network = closeLater(TetraNetwork.open(
                    testEndpoint,
                    airMessage -> airMessage.telegram().ifPresent(it -> onDelivery(Service.SDS, airMessage.to(), it))));
            return network.switchSide();
        });
    }

    private static boolean mail(TestEndpoint.Smtp testEndpoint, Subscriber from, Bytes telegram) throws IOException {
        String mail = "From: " + from + "\nTo: " + testEndpoint.mailbox() + "\nMIME-Version: 1.0\n"
                + "Content-Type: text/plain; charset=UTF-8\nContent-Transfer-Encoding: base64\n\n"
                + Base64.getMimeEncoder().encodeToString(telegram.toArray());
        return SimulatedMailServer.send(
                        testEndpoint.endpoint(),
                        from.toString(),
                        testEndpoint.mailbox().toString(),
                        Bytes.utf8(mail))
                .startsWith("2");
    }

    private void onSms(ReceivedMessage message) {
        onDelivery(Service.SMS, message.to(), message.content());
    }

    private void onDelivery(Service service, String to, Bytes telegram) {
        Subscriber destination = service.subscriber(Bytes.utf8(to));
        if (destination != null && !deliveries.offer(new Delivery(destination, telegram, System.nanoTime()))) {
            overflowed.incrementAndGet();
        }
    }

    private static <K, T> T openOnce(Map<K, T> known, K key, Opener<T> opener) throws IOException {
        T simulator = known.get(key);
        if (simulator == null) {
            simulator = opener.open();
            known.put(key, simulator);
        }
        return simulator;
    }

    private <T extends AutoCloseable> T closeLater(T simulator) {
        opened.push(simulator);
        return simulator;
    }

    @Override
    public void close() throws IOException {
        try {
            while (!opened.isEmpty()) opened.pop().close();
        } catch (Exception e) {
            throw new IOException("A simulator did not close: " + e.getMessage() + ".", e);
        }
    }

    private record SmscSender(SimulatedSmsc centre, String number, int window) implements TelegramSender {
        @Override
        public boolean offer(Subscriber sender, Bytes telegram) {
            return centre.offer(sender.toString(), number, telegram, window);
        }

        @Override
        public void flush() {
            centre.flush();
        }

        @Override
        public boolean isIdle() {
            return centre.unanswered() == 0;
        }

        @Override
        public long failed() {
            return centre.failed();
        }
    }

    private record ModemSender(SimulatedModem modem) implements TelegramSender {
        @Override
        public boolean offer(Subscriber sender, Bytes telegram) {
            if (modem.stored() >= MAX_IN_MODEM) return false;
            modem.send(sender.toString(), telegram);
            return true;
        }

        @Override
        public boolean isIdle() {
            return modem.stored() == 0;
        }

        @Override
        public long failed() {
            return 0;
        }

        /** A SIM lists its messages by slot number, not in the order of arrival. */
        @Override
        public boolean keepsOrder() {
            return false;
        }
    }
}
