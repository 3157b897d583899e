package dataswitch.config.location;

import static java.util.Objects.requireNonNull;

import dataswitch.config.value.Secret;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.lip.LipHandler;
import dataswitch.protocol.location.LocationHandler;
import dataswitch.protocol.location.NmeaHandler;
import dataswitch.protocol.location.Reading;
import dataswitch.protocol.location.Sender;
import dataswitch.protocol.location.SessionHandler;
import dataswitch.protocol.location.WeekRollover;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The handler that decodes the location reports of one gateway.
 *
 * @param timeLimit present for a vendor's handler, which might never return
 * @param config the {@code handler-settings} that the instance was given. Any of them may be secret.
 */
public record HandlerSettings(
        String name,
        LocationHandler instance,
        String messageType,
        Optional<Duration> timeLimit,
        Map<String, List<Secret>> config) {
    /** Calls the handler, and corrects the dates of a GPS receiver whose week count has rolled over. */
    public Reading read(Bytes telegram, Instant arrived, Subscriber sender, int senderPort) {
        Reading reading = instance instanceof SessionHandler session
                ? session.read(telegram, arrived, new Sender(sender, senderPort))
                : instance.read(telegram, arrived);
        return WeekRollover.correct(requireNonNull(reading), arrived);
    }

    /** Keeps the running instance across a reload if it would be the same, so that its units stay logged in. */
    public HandlerSettings after(HandlerSettings running) {
        boolean isSame = instance instanceof SessionHandler
                && instance.getClass().equals(running.instance.getClass())
                && config.equals(running.config);
        return isSame ? new HandlerSettings(name, running.instance, messageType, timeLimit, config) : this;
    }

    public boolean isLip() {
        return instance instanceof LipHandler;
    }

    /** Whether its reports may name units other than their sender. */
    public boolean namesUnits() {
        return !isLip() && !(instance instanceof NmeaHandler);
    }
}
