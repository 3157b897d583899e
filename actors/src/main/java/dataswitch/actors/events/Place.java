package dataswitch.actors.events;

import org.jspecify.annotations.Nullable;

/** Where something happens to a telegram: at a gateway, or on a link that could name no gateway for it. */
public record Place(int gatewayId, @Nullable String link) {
    public static final int NO_GATEWAY = -1;

    public static Place gateway(int gatewayId) {
        return new Place(gatewayId, null);
    }

    public static Place link(String name) {
        return new Place(NO_GATEWAY, name);
    }

    /** The value of the label {@code gateway} in the metrics. */
    public String label() {
        return link == null ? String.valueOf(gatewayId) : "link:" + link;
    }
}
