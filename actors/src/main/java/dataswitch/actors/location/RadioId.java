package dataswitch.actors.location;

import java.util.Comparator;

/** A tracked unit. Its name is its address, or the identifier in its reports, and is unique within its application. */
public record RadioId(String application, String name) {
    public static final Comparator<RadioId> IN_ORDER =
            Comparator.comparing(RadioId::application).thenComparing(RadioId::name);
}
