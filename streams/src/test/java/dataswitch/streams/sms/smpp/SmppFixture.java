package dataswitch.streams.sms.smpp;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.read.SettingsReader;
import dataswitch.config.transport.sms.SmppSettings;
import dataswitch.protocol.Bytes;
import java.util.HashMap;
import java.util.Map;

/** Settings, and deliveries whose fields are written out. */
final class SmppFixture {
    static final String PHONE = "27831234567";

    private SmppFixture() {}

    /** {@code more} is KEY=VALUE, with a space between two settings. */
    static SmppSettings settings(String more) {
        Map<String, String> values =
                new HashMap<>(Map.of("type", "smpp", "connect", "127.0.0.1:1", "system-id", "a", "password", "b"));
        for (String setting : more.split(" ", -1)) {
            if (!setting.isEmpty()) values.put(setting.split("=", 2)[0], setting.split("=", 2)[1]);
        }
        try {
            return (SmppSettings) SettingsReader.readLink("smsc", values, "the test");
        } catch (InvalidConfiguration e) {
            throw new AssertionError(e);
        }
    }

    static Delivery delivery(int esmClass, int coding, Bytes text, String tlvs) {
        Bytes body = Bytes.utf8("\0\1\1" + PHONE + "\0\0\0" + "40404\0")
                .concat(Bytes.of(esmClass, 0, 0, 0, 0, 0, 0, coding, 0, text.size()))
                .concat(text)
                .concat(Bytes.hex(tlvs));
        return Delivery.of(new Pdu(Pdu.DELIVER_SM, 0, 1, body));
    }
}
