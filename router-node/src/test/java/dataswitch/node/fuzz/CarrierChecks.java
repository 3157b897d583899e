package dataswitch.node.fuzz;

import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import dataswitch.node.decode.CarrierFields;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.HeaderCodec;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.sms.SmsCodec;
import dataswitch.protocol.sms.SmsPdu;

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
        Msisdn sender = pdu instanceof SmsPdu.Deliver deliver ? deliver.source().subscriber("27") : null;
        if (sender != null) {
            assertInstanceOf(HeaderCodec.Split.class, HeaderCodec.split(HeaderCodec.encode(new Address(sender, 1))));
        }
    }

    static void directIp(Bytes input) {
        TetraChecks.decode(() -> CarrierFields.directIp(input.toHex()));
    }
}
