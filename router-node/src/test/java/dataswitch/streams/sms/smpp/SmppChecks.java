package dataswitch.streams.sms.smpp;

import dataswitch.config.SwitchSettings;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.read.SettingsReader;
import dataswitch.config.transport.sms.SmppSettings;
import dataswitch.protocol.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** For the fuzzer: a centre's delivery is read, or refused with a cause. */
public final class SmppChecks {
    private static final List<SmppCodec> CODECS =
            Stream.of("gsm", "gsm-packed", "latin-1").map(SmppChecks::codec).toList();

    private SmppChecks() {}

    /** The input is the body of a PDU. */
    public static void delivery(Bytes input) {
        for (SmppCodec codec : CODECS) {
            for (int command : List.of(Pdu.DELIVER_SM, Pdu.DATA_SM)) {
                SmppCodec.Incoming read;
                try {
                    read = codec.read(new Pdu(command, 0, 1, input));
                } catch (IllegalArgumentException refused) {
                    continue;
                }
                if (read instanceof SmppCodec.Message it) {
                    it.content().alphabet().telegram(it.content().units());
                }
            }
        }
    }

    private static SmppCodec codec(String alphabet) {
        try {
            Path file = Files.writeString(Files.createTempFile("smpp", ".conf"), """
                    dataswitch.links.smsc { type = smpp, connect = "127.0.0.1:1", system-id = a, password = b
                                            country-code = 27, default-alphabet = %s }
                    dataswitch.applications.fleet.gateways.100 { service = sms, link = smsc, subscribers = "*" }
                    """.formatted(alphabet));
            SwitchSettings settings = SettingsReader.read(file);
            Files.delete(file);
            return new SmppCodec((SmppSettings) settings.links().get(0));
        } catch (IOException | InvalidConfiguration e) {
            throw new IllegalStateException(e);
        }
    }
}
