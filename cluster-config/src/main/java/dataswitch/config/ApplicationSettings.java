package dataswitch.config;

import dataswitch.config.location.AirShare;
import java.util.Optional;
import java.util.Set;

/**
 * An application, which is a tenant of the switch. {@code mayReach} names the other applications that it may send to.
 */
public record ApplicationSettings(
        String name,
        Set<String> mayReach,
        Optional<RateLimit> rateLimit,
        Optional<RateLimit> senderRateLimit,
        AirShare air) {

    public boolean reaches(ApplicationSettings other) {
        return name.equals(other.name) || mayReach.contains(other.name);
    }
}
