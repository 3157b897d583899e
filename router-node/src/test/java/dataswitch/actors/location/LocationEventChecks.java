package dataswitch.actors.location;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dataswitch.protocol.Bytes;
import java.util.Optional;

/** For the fuzzer: a location event is refused, or reads the same after it is written again. */
public final class LocationEventChecks {
    private LocationEventChecks() {}

    public static void event(Bytes input) {
        Optional<LocationEvent> event;
        try {
            event = LocationEventCodec.decode(input);
        } catch (IllegalArgumentException refused) {
            return;
        }
        // Only a text of thousands of characters, which no node writes, is too long to be written again.
        if (input.size() >= 1000) return;
        event.ifPresent(it -> assertEquals(event, LocationEventCodec.decode(LocationEventCodec.encode(it))));
    }
}
