package dataswitch.streams;

import java.time.Duration;

/**
 * How a link carries a telegram.
 *
 * @param parts how many SDS messages or SMS segments the whole telegram takes
 * @param reportWithin how long the link waits for the far end's report, or zero if it has asked for none
 */
public record Carriage(String link, int parts, Duration reportWithin) {
    public Carriage(String link, int parts) {
        this(link, parts, Duration.ZERO);
    }
}
