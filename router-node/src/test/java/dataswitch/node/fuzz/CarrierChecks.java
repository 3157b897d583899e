package dataswitch.node.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import dataswitch.node.decode.CarrierFields;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.HeaderCodec;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.Texts;
import dataswitch.protocol.sms.Alphabet;
import dataswitch.protocol.sms.SmsCodec;
import dataswitch.protocol.sms.SmsPdu;
import dataswitch.protocol.sms.SmsText;
import java.util.List;

/** Checks the parsers of what a modem or Iridium's gateway can send. */
final class CarrierChecks {
    private CarrierChecks() {}

    static void modemPdu(Bytes input) {
        TetraChecks.decode(() -> CarrierFields.sms(input.toHex()));
        SmsPdu pdu;
        try {
            pdu = SmsCodec.decode(input);
        } catch (IllegalArgumentException refused) {
            return;
        }
        if (pdu instanceof SmsPdu.Deliver deliver && deliver.content().alphabet() != Alphabet.BINARY) {
            assertNotNull(Texts.decode(
                    SmsText.of(List.of(deliver.content(), deliver.content())).telegram(), UTF_8));
        }
        Msisdn sender = pdu instanceof SmsPdu.Deliver deliver ? deliver.source().subscriber("27") : null;
        if (sender != null) {
            assertInstanceOf(HeaderCodec.Split.class, HeaderCodec.split(HeaderCodec.encode(new Address(sender, 1))));
        }
    }

    static void directIp(Bytes input) {
        TetraChecks.decode(() -> CarrierFields.directIp(input.toHex()));
    }
}
