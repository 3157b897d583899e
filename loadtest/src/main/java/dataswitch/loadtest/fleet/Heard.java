package dataswitch.loadtest.fleet;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.tetra.AirMessage;

/** What a handset or a client has got from the switch. {@code atNs} is a time of {@link System#nanoTime}. */
sealed interface Heard {
    /** A message for a handset. */
    record OnAir(FleetScenario.Link link, AirMessage message, boolean isRadioOff, long atNs) implements Heard {}

    /** An item of a client's inbox. */
    record Item(FleetScenario.Client client, JsonNode json, long atNs) implements Heard {}

    /** The switch has refused this many of a client's texts, or has not answered for them. */
    record Refused(int texts) implements Heard {}
}
