package dataswitch.node.demo;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.loadtest.cell.LipRadio;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;

/** The demo's radio, on a real pseudo-terminal, and the handsets that it reaches. */
final class DemoRadio implements AutoCloseable {
    static final String HANDSET = "7034";

    private static final String ISSI = "1000";
    private static final String LIP = "0A";
    private static final Position HARBOUR = new Position(-33.9069, 18.4239);

    private final BlockingQueue<AirMessage> received = new ArrayBlockingQueue<>(256);
    private final Air air = new Air(this::atHandset, null, Set.of());
    private final Path device;
    private final SimulatedRadio radio;

    DemoRadio() throws IOException {
        Path folder = Files.createTempDirectory("dataswitch-demo-");
        folder.toFile().deleteOnExit();
        device = folder.resolve("radio.tty");
        radio = SimulatedRadio.start(air, ISSI, SimulatedRadio.Dialect.ETSI, device, Duration.ofMillis(20));
    }

    private void atHandset(AirMessage airMessage) {
        received.offer(airMessage);
        if (airMessage.hex().startsWith(LIP)
                && LipRadio.decodeInstruction(Bytes.hex(airMessage.hex()).drop(1)) == LipRadio.Plain.REPORT_NOW) {
            air.send(
                    airMessage.to(),
                    ISSI,
                    AirMessage.TYPE_4,
                    LIP + LipRadio.shortReport(HARBOUR, LipRadio.ANSWER).toHex());
        }
    }

    /** A simulated radio needs Linux's pseudo-terminals. */
    static boolean isPossible() {
        return System.getProperty("os.name").equals("Linux");
    }

    Path device() {
        return device;
    }

    void type(DemoPeers peers, String text) {
        air.sendText(HANDSET, ISSI, text);
        peers.say("radio " + HANDSET, "sends", text);
    }

    void expect(DemoPeers peers) throws IOException, InterruptedException {
        AirMessage airMessage = received.poll(20, SECONDS);
        if (airMessage == null) throw new IOException("The radio heard nothing.");
        show(peers, airMessage);
    }

    void showArrivals(DemoPeers peers) {
        for (AirMessage airMessage = received.poll(); airMessage != null; airMessage = received.poll()) {
            show(peers, airMessage);
        }
    }

    private static void show(DemoPeers peers, AirMessage airMessage) {
        peers.say("radio " + airMessage.to(), "gets", airMessage.content());
    }

    @Override
    public void close() throws IOException {
        radio.close();
        air.close();
    }
}
