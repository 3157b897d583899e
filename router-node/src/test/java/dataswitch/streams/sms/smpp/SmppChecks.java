package dataswitch.streams.sms.smpp;

import dataswitch.config.SwitchSettings;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.read.SettingsReader;
import dataswitch.config.transport.sms.SmppSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.sms.SmsText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** For the fuzzer: a centre's delivery is read, or refused with a cause. */
public final class SmppChecks {
    private static final List<SmppCodec> CODECS = Stream.of(
                    "gsm, country-code = 27", "gsm-packed, receipt-ids = hex", "latin-1, receipt-ids = decimal")
            .map(SmppChecks::codec)
            .toList();

    private static final List<Msisdn> OWN_NUMBERS = List.of(new Msisdn("40404"), new Msisdn("27831234567"));

    private SmppChecks() {}

    /** The input is the body of a PDU. */
    public static void delivery(Bytes input) {
        for (SmppCodec codec : CODECS) {
            for (int command : List.of(Pdu.DELIVER_SM, Pdu.DATA_SM)) {
                SmppCodec.Message message;
                try {
                    Delivery delivery = Delivery.of(new Pdu(command, 0, 1, input));
                    readReceipt(codec, delivery);
                    message = codec.message(delivery, OWN_NUMBERS);
                } catch (IllegalArgumentException refused) {
                    continue;
                }
                SmsText.of(List.of(message.content()));
                if (!message.from().text().matches("[!-;=?-~]{1,21}")) {
                    throw new AssertionError("a sender that no header can hold: " + message.from());
                }
            }
        }
    }

    /** No receipt may be refused, since the centre would send it again and again. */
    private static void readReceipt(SmppCodec codec, Delivery delivery) {
        try {
            SmppReceipt receipt = codec.receipt(delivery);
            if (receipt != null && receipt.quoted() != null) receipt.quoted().names("1f", OWN_NUMBERS.get(1));
        } catch (IllegalArgumentException e) {
            throw new AssertionError(e);
        }
    }

    private static SmppCodec codec(String alphabetAndMore) {
        try {
            Path file = Files.writeString(Files.createTempFile("smpp", ".conf"), """
                    dataswitch.links.smsc { type = smpp, connect = "127.0.0.1:1", system-id = a, password = b
                                            default-alphabet = %s }
                    dataswitch.applications.fleet.gateways.100 { service = sms, link = smsc, subscribers = "*" }
                    """.formatted(alphabetAndMore));
            SwitchSettings settings = SettingsReader.read(file);
            Files.delete(file);
            return new SmppCodec((SmppSettings) settings.links().get(0));
        } catch (IOException | InvalidConfiguration e) {
            throw new IllegalStateException(e);
        }
    }
}
