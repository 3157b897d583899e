package dataswitch.streams.sms.modem;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.read.SettingsReader;
import dataswitch.config.transport.sms.ModemSettings;
import dataswitch.config.transport.sms.SmsSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.Repair;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.Carriage;
import dataswitch.streams.CopyId;
import dataswitch.streams.Departure;
import dataswitch.streams.carrier.CarrierDriver;
import dataswitch.streams.link.GatewayAttachment;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.Probe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;

/**
 * For the fuzzer: whatever a modem answers, the link and the probe go on or give up with a cause. They settle a
 * telegram exactly once, and write nothing but commands and PDUs.
 */
public final class ModemChecks {
    private static final GatewaySettings GATEWAY = gateway();
    private static final ModemSettings LINK =
            (ModemSettings) ((SmsSettings) GATEWAY.transport()).links().get(0);

    private ModemChecks() {}

    /** The input has the modem's answers, each ended by a semicolon. Once they run out, the modem is silent. */
    public static void dialogue(Bytes input) {
        runLink(new ScriptedPort(input));
        ScriptedPort port = new ScriptedPort(input);
        Probe probe = new Probe("modem", Optional.of(new Probe.Message("0831234567", "x")), line -> {}, port::nowNs);
        try {
            new ModemProbe(LINK, probe).run(settings -> port);
        } catch (IOException gaveUp) {
            assertNotNull(gaveUp.getMessage());
        }
    }

    private static void runLink(ScriptedPort port) {
        LinkDriver.Context context = new Probe("modem", Optional.empty(), line -> {}, port::nowNs).context();
        CarrierDriver driver =
                new CarrierDriver(context, gateways -> new ModemCarrier(LINK, gateways, settings -> port));
        GatewayAttachment attachment = new AcceptingAttachment(context);
        @SuppressWarnings("unchecked") // The driver's own attachment would wait for a gateway to accept each message.
        List<GatewayAttachment> attachments = (List<GatewayAttachment>) driver.attachments();
        attachments.add(attachment);
        Telegram telegram = new Telegram();
        attachment.setSending(true);
        attachment.offer(List.of(telegram));
        for (int connection = 0; connection < 2; connection++) {
            try {
                driver.connect(LINK);
                for (int pass = 0; pass < 6; pass++) {
                    if (driver.poll() == null) driver.send(1);
                    port.await(SECONDS.toNanos(10));
                }
            } catch (IOException gaveUp) {
                assertNotNull(gaveUp.getMessage());
            }
            driver.disconnect();
            driver.returnAll();
        }
        driver.expire(true);
        assertEquals(1, telegram.settlements);
    }

    /** Each write releases the next answer, and waiting only moves the clock. */
    private static final class ScriptedPort implements ModemPort {
        private static final Pattern ALLOWED = Pattern.compile("AT[ -~]*\r|\\p{XDigit}+\u001A|\u001B");

        private final Iterator<String> answers;
        private String unread = "";
        private long nowNs;

        ScriptedPort(Bytes input) {
            answers = List.of(input.text(ISO_8859_1).split(";", -1)).iterator();
        }

        long nowNs() {
            return nowNs;
        }

        @Override
        public Bytes poll() {
            Bytes chunk = Bytes.wrap(unread.getBytes(ISO_8859_1));
            unread = "";
            return chunk;
        }

        @Override
        public void await(long timeoutNs) {
            nowNs += timeoutNs;
        }

        /** An empty answer stands for OK, which keeps the inputs short. */
        @Override
        public void write(Bytes bytes, Duration timeout) {
            assertTrue(ALLOWED.matcher(bytes.text(ISO_8859_1)).matches(), bytes::toHex);
            if (!answers.hasNext() || bytes.at(0) == 0x1B) return;
            String answer = answers.next();
            unread += answer.isEmpty() ? "OK\r" : answer + "\r";
        }

        @Override
        public void close() {}
    }

    private static final class AcceptingAttachment extends GatewayAttachment {
        AcceptingAttachment(LinkDriver.Context context) {
            super(GATEWAY, context);
        }

        @Override
        public void arrive(
                Subscriber sender,
                Bytes telegram,
                int parts,
                Set<Repair> repairs,
                CompletableFuture<Boolean> accepted) {
            accepted.complete(telegram.size() != 1);
        }
    }

    /** A text of two parts. */
    private static final class Telegram implements Departure {
        int settlements;

        @Override
        public Address source() {
            return new Address(new Msisdn("40404"), 100);
        }

        @Override
        public Subscriber destination() {
            return new Msisdn("27831234567");
        }

        @Override
        public CopyId copyId() {
            return new CopyId(new TelegramId(0, 0), 0);
        }

        @Override
        public int port() {
            return 100;
        }

        @Override
        public Bytes header() {
            return Bytes.EMPTY;
        }

        @Override
        public Bytes body() {
            return Bytes.utf8("x".repeat(161));
        }

        @Override
        public boolean isExpired(long nowNs) {
            return false;
        }

        @Override
        public boolean isWithheld() {
            return false;
        }

        @Override
        public History history() {
            return History.UNKNOWN;
        }

        @Override
        public void partSent(Carriage carriage) {}

        @Override
        public void delivered(long nowNs) {
            settlements++;
        }

        @Override
        public void dropped(DropReason reason) {
            settlements++;
        }

        @Override
        public void failedPermanently() {
            settlements++;
        }

        @Override
        public void returned() {
            settlements++;
        }

        @Override
        public void deferred() {
            settlements++;
        }
    }

    private static GatewaySettings gateway() {
        try {
            Path file = Files.writeString(Files.createTempFile("modem", ".conf"), """
                    dataswitch.links.modem { type = gsm-modem, device = none, pin = "1234", country-code = 27 }
                    dataswitch.applications.fleet.gateways.100 { service = sms, link = modem, subscribers = "*" }
                    """);
            SwitchSettings settings = SettingsReader.read(file);
            Files.delete(file);
            return settings.gateways().get(100);
        } catch (IOException | InvalidConfiguration e) {
            throw new IllegalStateException(e);
        }
    }
}
