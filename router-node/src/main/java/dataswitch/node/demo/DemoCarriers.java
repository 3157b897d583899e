package dataswitch.node.demo;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.loadtest.carrier.ReceivedMessage;
import dataswitch.loadtest.carrier.SimulatedIridium;
import dataswitch.loadtest.carrier.SimulatedMailServer;
import dataswitch.loadtest.carrier.SimulatedModem;
import dataswitch.loadtest.carrier.SimulatedSmsc;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import dataswitch.protocol.Texts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;

/** The demo's SMS centre, modem, Iridium gateway and mail server. */
final class DemoCarriers implements AutoCloseable {
    private static final String PHONE = "27831234567";
    private static final String MODEM_PHONE = "447700900123";
    private static final String UNIT = "300234010000010";
    private static final String MAILBOX = "duty@depot.example";

    private final BlockingQueue<ReceivedMessage> received = new ArrayBlockingQueue<>(256);
    private final Endpoint centreAt = DemoPeers.free(Service.TCP, 2775);
    private final Endpoint sessionsAt = DemoPeers.free(Service.TCP, 10_800);
    private final Endpoint iridiumAt = DemoPeers.free(Service.TCP, 10_801);
    private final Endpoint mailAt = DemoPeers.free(Service.TCP, 2525);
    private final Endpoint smartHostAt = DemoPeers.free(Service.TCP, 2526);
    private final SimulatedSmsc centre = SimulatedSmsc.start(centreAt, received::offer);
    private final SimulatedIridium iridium = SimulatedIridium.start(iridiumAt, sessionsAt, received::offer);
    private final SimulatedMailServer smartHost = SimulatedMailServer.start(
            smartHostAt,
            mail -> received.offer(
                    new ReceivedMessage(mail.from(), mail.to(), Bytes.utf8(SimulatedMailServer.body(mail)))));
    private final Path device;
    private final @Nullable SimulatedModem modem;

    DemoCarriers(Path folder, boolean hasTerminals) throws IOException {
        device = folder.resolve("modem.tty");
        modem = hasTerminals ? SimulatedModem.start(device, "", received::offer) : null;
    }

    String configuration() {
        return """
                  links {
                    smsc { type = smpp, connect = "%s", system-id = switch, password = demo }
                    sky  { type = directip, listen = "%s", connect = "%s" }
                    mail { type = smtp, listen = "%s", connect = "%s", domain = "switch.example" }
                  }
                  applications.fleet.gateways {
                    100 { service = sms, link = smsc, subscribers = ["27*"], number = "40404" }
                    300 { service = sbd, link = sky, subscribers = ["300234*"] }
                    25  { service = email, link = mail, subscribers = ["*@depot.example"] }
                  }
                """.formatted(centreAt, sessionsAt, iridiumAt, mailAt, smartHostAt)
                + (modem == null ? "" : """
                  links.modem { type = gsm-modem, device = "%s" }
                  applications.fleet.gateways.101 { service = sms, link = modem, subscribers = ["44*"] }
                """.formatted(device));
    }

    void tour(DemoPeers peers, DemoPeers.Application dispatch) throws IOException, InterruptedException {
        peers.heading("Any service reaches any other: SMS to Iridium, Iridium to e-mail, and the mail's reply back.");
        // Send to the phone first. When that telegram has arrived, the links are listening.
        peers.send(dispatch, "<" + PHONE + " 100>Ask the ship for its ETA");
        expect(peers);
        String question = "<" + UNIT + " 300>ETA?";
        peers.say("phone", "sends", question);
        centre.send(PHONE, "40404", question);
        expect(peers);
        String answer = "<" + MAILBOX + " 25>ETA 14:00";
        peers.say("ship", "sends", answer);
        iridium.send(UNIT, Bytes.utf8(answer));
        ReceivedMessage mail = expect(peers);
        peers.say("mailbox", "sends", "a reply to " + mail.from());
        SimulatedMailServer.send(
                mailAt, MAILBOX, mail.from(), Bytes.utf8("Subject: Re:\n\nBerth 4\n\n> " + mail.text()));
        expect(peers);
        if (modem == null) return;
        peers.send(dispatch, "<" + MODEM_PHONE + " 101>This one goes by a GSM modem");
        expect(peers);
    }

    private ReceivedMessage expect(DemoPeers peers) throws IOException, InterruptedException {
        ReceivedMessage next = received.poll(20, SECONDS);
        if (next == null) throw new IOException("A carrier heard nothing.");
        show(peers, next);
        return next;
    }

    void showArrivals(DemoPeers peers) {
        for (ReceivedMessage next = received.poll(); next != null; next = received.poll()) show(peers, next);
    }

    private static void show(DemoPeers peers, ReceivedMessage it) {
        peers.say(
                it.to().contains("@") ? "mailbox" : it.from().equals("gateway") ? "ship" : "phone",
                "gets",
                Texts.printable(it.content()));
    }

    @Override
    public void close() throws IOException {
        centre.close();
        iridium.close();
        smartHost.close();
        if (modem != null) modem.close();
    }
}
