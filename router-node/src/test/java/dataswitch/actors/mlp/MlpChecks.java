package dataswitch.actors.mlp;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import java.time.Instant;
import java.util.List;

/** For the fuzzer: a request is understood, or refused with a result that can be written. */
public final class MlpChecks {
    private static final long NOW_MS = Instant.parse("2026-03-01T10:15:00Z").toEpochMilli();

    private MlpChecks() {}

    public static void request(Bytes input) {
        try {
            for (Xml request : XmlCodec.read(input).children()) {
                if (request.name().equals("tlrr")) {
                    subscribe(request);
                } else if (request.name().equals("tlrsr")) {
                    NamedRadio.of(request);
                } else if (!request.name().equals("hdr")) {
                    ImmediateRequest.of(request);
                }
            }
        } catch (MlpResultCode.Refused refused) {
            assertDoesNotThrow(() -> XmlCodec.read(XmlCodec.write(Xml.of("gem", refused.xml()))));
        }
    }

    /** The store keeps the request, so the request must be accepted again after a restart. */
    private static void subscribe(Xml request) {
        Subscription accepted = Subscription.of("1", "client", "fleet", request, NOW_MS);
        accepted.event()
                .flatMap(Subscription.Event::area)
                .flatMap(area -> area.among(List.of()))
                .ifPresent(area -> area.metresOutside(new Position(1, 2)));
        assertDoesNotThrow(
                () -> Subscription.of("1", "client", "fleet", XmlCodec.read(XmlCodec.write(request)), NOW_MS));
    }
}
