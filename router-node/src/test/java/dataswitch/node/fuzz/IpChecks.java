package dataswitch.node.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.HeaderCodec;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.SubscriberPattern;

/** Checks the parsers of headers, and of the addresses in headers and in settings. */
final class IpChecks {
    private IpChecks() {}

    /** A reply that keeps the header must reach the sender. */
    static void header(Bytes input) {
        if (!(HeaderCodec.split(input) instanceof HeaderCodec.Split header)) return;
        for (Service service : Service.values()) {
            Subscriber subscriber = service.subscriber(header.subscriber());
            // No country's code starts with 0, so no phone has such a number.
            if (subscriber == null
                    || (service == Service.SMS && subscriber.toString().startsWith("00"))) continue;
            Bytes reply =
                    HeaderCodec.encode(new Address(subscriber, header.port())).concat(header.body());
            HeaderCodec.Split again = (HeaderCodec.Split) HeaderCodec.split(reply);
            assertEquals(subscriber, service.subscriber(again.subscriber()));
            assertEquals(header.body(), again.body());
        }
    }

    /** {@code check} relies on overlaps being mutual. The input is two patterns with a line end between them. */
    static void pattern(Bytes input) {
        String[] texts = input.text(UTF_8).split("\n", 2);
        for (Service service : Service.values()) {
            SubscriberPattern first;
            SubscriberPattern second;
            try {
                first = service.pattern(texts[0]);
                second = service.pattern(texts[texts.length - 1]);
            } catch (IllegalArgumentException refused) {
                assertEquals(IllegalArgumentException.class, refused.getClass(), "a message of our own");
                continue;
            }
            assertTrue(first.overlaps(first));
            assertEquals(first.overlaps(second), second.overlaps(first));
        }
    }
}
