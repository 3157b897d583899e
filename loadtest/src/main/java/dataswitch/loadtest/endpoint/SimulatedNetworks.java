package dataswitch.loadtest.endpoint;

import dataswitch.loadtest.carrier.ReceivedMessage;
import dataswitch.loadtest.carrier.SimulatedIridium;
import dataswitch.loadtest.carrier.SimulatedMailServer;
import dataswitch.loadtest.carrier.SimulatedModem;
import dataswitch.loadtest.carrier.SimulatedSmsc;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.loadtest.tetra.SimulatedRouter;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.io.IOException;
import java.net.SocketException;
import java.nio.file.Path;
import java.time.Duration;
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

/** The simulators behind the ways that are not IP. They run on threads of their own, and queue what they hear. */
final class SimulatedNetworks implements AutoCloseable {
    private static final int MAX_HEARD = 65_536;
    private static final int MAX_IN_MODEM = 50;
    private static final int MAX_FOR_ROUTER = 256;

    /** So many of the longest lines fit a terminal's buffer. */
    private static final int MAX_FOR_RADIO = 4;

    private static final Duration AIR_TIME = Duration.ofMillis(50);
    private static final Endpoint ANY_PORT = new Endpoint(IpAddress.v4(0x7F00_0001), 0);

    private record Heard(Subscriber destination, Bytes telegram, long atNs) {}

    @FunctionalInterface
    private interface Opening<T> {
        T open() throws IOException;
    }

    private final BlockingQueue<Heard> heard = new ArrayBlockingQueue<>(MAX_HEARD);
    private final AtomicLong overflowed = new AtomicLong();
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();
    private final Map<Endpoint, SimulatedSmsc> centres = new HashMap<>();
    private final Map<Path, SimulatedModem> modems = new HashMap<>();
    private final Map<String, HandsetSender.Station> stations = new HashMap<>();
    private final Set<Endpoint> servers = new HashSet<>();

    TelegramSender inlet(TestEndpoint testEndpoint, int atOnce) throws IOException {
        if (testEndpoint instanceof TestEndpoint.Smpp smpp) return new SmscSender(centre(smpp), smpp.number(), atOnce);
        if (testEndpoint instanceof TestEndpoint.Modem modem) return new ModemSender(modem(modem));
        if (testEndpoint instanceof TestEndpoint.Sdr sdr) {
            if (sdr.pi() < 0x80) throw new IOException("The simulated router carries only PIs from 128. Use pei.");
            return new HandsetSender(router(sdr), sdr.issi(), sdr.pi());
        }
        if (testEndpoint instanceof TestEndpoint.Pei pei) return new HandsetSender(radio(pei), pei.issi(), pei.pi());
        if (testEndpoint instanceof TestEndpoint.Smtp smtp) {
            return kept(new DialogueSender(atOnce, (from, telegram) -> mail(smtp, from, telegram)));
        }
        SimulatedIridium sky = kept(
                SimulatedIridium.start(ANY_PORT, ((TestEndpoint.DirectIp) testEndpoint).endpoint(), message -> {}));
        return kept(new DialogueSender(atOnce, (unit, telegram) -> sky.send(unit.toString(), telegram)));
    }

    void listen(TestEndpoint testEndpoint) throws IOException {
        if (testEndpoint instanceof TestEndpoint.Smpp smpp) centre(smpp);
        if (testEndpoint instanceof TestEndpoint.Modem modem) modem(modem);
        if (testEndpoint instanceof TestEndpoint.Sdr sdr) router(sdr);
        if (testEndpoint instanceof TestEndpoint.Pei pei) radio(pei);
        if (testEndpoint instanceof TestEndpoint.DirectIp sky && servers.add(sky.endpoint())) {
            kept(SimulatedIridium.start(
                    sky.endpoint(), ANY_PORT, message -> hear(Service.SBD, message.to(), message.content())));
        }
        if (testEndpoint instanceof TestEndpoint.Smtp smtp && servers.add(smtp.endpoint())) {
            kept(SimulatedMailServer.start(
                    smtp.endpoint(),
                    mail -> hear(Service.EMAIL, mail.to(), Bytes.utf8(SimulatedMailServer.body(mail)))));
        }
    }

    boolean poll(DeliveryListener deliveryListener) {
        for (int i = 0; i < DeliveryReceiver.BATCH; i++) {
            Heard next = heard.poll();
            if (next == null) return false;
            deliveryListener.hear(next.destination, next.telegram, next.atNs);
        }
        return true;
    }

    long overflowed() {
        return overflowed.get();
    }

    private SimulatedSmsc centre(TestEndpoint.Smpp way) throws IOException {
        return once(centres, way.endpoint(), () -> kept(SimulatedSmsc.start(way.endpoint(), this::hearPhone)));
    }

    private SimulatedModem modem(TestEndpoint.Modem way) throws IOException {
        return once(modems, way.device(), () -> kept(SimulatedModem.start(way.device(), "", this::hearPhone)));
    }

    private HandsetSender.Station router(TestEndpoint.Sdr way) throws IOException {
        return once(stations, way.endpoint().toString(), () -> {
            Air air = air();
            try {
                SimulatedRouter router = kept(SimulatedRouter.start(air, way.endpoint(), way.issi(), way.passNumber()));
                return new HandsetSender.Station(
                        air, pi -> router.isRegistered() && air.backlog() < MAX_FOR_ROUTER, () -> true);
            } catch (SocketException e) {
                throw new IOException("Cannot listen on " + way.endpoint() + ": " + e.getMessage() + ".", e);
            }
        });
    }

    private HandsetSender.Station radio(TestEndpoint.Pei way) throws IOException {
        return once(stations, way.device().toString(), () -> {
            Air air = air();
            String issi = String.valueOf(way.issi());
            SimulatedRadio radio =
                    kept(SimulatedRadio.start(air, issi, SimulatedRadio.Dialect.ETSI, way.device(), AIR_TIME));
            return new HandsetSender.Station(
                    air, pi -> radio.passesOn(pi) && air.backlog() < MAX_FOR_RADIO && radio.isHeard(), radio::isHeard);
        });
    }

    private Air air() {
        return kept(new Air(
                burst -> burst.telegram().ifPresent(it -> hear(Service.SDS, burst.to(), it)), null, Set.of()));
    }

    private static boolean mail(TestEndpoint.Smtp way, Subscriber from, Bytes telegram) throws IOException {
        String mail = "From: " + from + "\nTo: " + way.mailbox() + "\nMIME-Version: 1.0\n"
                + "Content-Type: text/plain; charset=UTF-8\nContent-Transfer-Encoding: base64\n\n"
                + Base64.getMimeEncoder().encodeToString(telegram.toArray());
        return SimulatedMailServer.send(
                        way.endpoint(), from.toString(), way.mailbox().toString(), Bytes.utf8(mail))
                .startsWith("2");
    }

    private void hearPhone(ReceivedMessage message) {
        hear(Service.SMS, message.to(), message.content());
    }

    private void hear(Service service, String to, Bytes telegram) {
        Subscriber destination = service.subscriber(Bytes.utf8(to));
        if (destination != null && !heard.offer(new Heard(destination, telegram, System.nanoTime()))) {
            overflowed.incrementAndGet();
        }
    }

    private static <K, T> T once(Map<K, T> known, K key, Opening<T> opening) throws IOException {
        T thing = known.get(key);
        if (thing == null) {
            thing = opening.open();
            known.put(key, thing);
        }
        return thing;
    }

    private <T extends AutoCloseable> T kept(T simulator) {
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
            return centre.refused();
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

        /** A SIM gives its messages up by place, not by age. */
        @Override
        public boolean keepsOrder() {
            return false;
        }
    }
}
