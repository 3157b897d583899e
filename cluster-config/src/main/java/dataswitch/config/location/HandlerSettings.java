package dataswitch.config.location;

import dataswitch.protocol.lip.LipHandler;
import dataswitch.protocol.location.LocationHandler;
import dataswitch.protocol.location.NmeaHandler;
import java.time.Duration;
import java.util.Optional;

/**
 * The handler that decodes the location reports of one gateway.
 *
 * @param timeLimit present for a vendor's handler, which might never return
 */
public record HandlerSettings(String name, LocationHandler instance, String messageType, Optional<Duration> timeLimit) {
    public boolean isLip() {
        return instance instanceof LipHandler;
    }

    /** Whether its reports may name units other than their sender. */
    public boolean namesUnits() {
        return !isLip() && !(instance instanceof NmeaHandler);
    }
}
