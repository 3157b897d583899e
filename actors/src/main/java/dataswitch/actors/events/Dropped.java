package dataswitch.actors.events;

import dataswitch.config.Refusal;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import org.jspecify.annotations.Nullable;

/**
 * The end of a copy that was not delivered.
 *
 * @param refusal the routing rule that the copy broke, if it broke one
 */
public record Dropped(
        Place place,
        Point point,
        DropReason reason,
        @Nullable Refusal refusal,
        TelegramDetails telegram) {
    /** How far the copy had come. */
    public enum Point {
        /** A socket or link could not take the telegram, so no gateway has counted its arrival. */
        BEFORE_GATEWAY,
        /** The gateway at which the telegram arrived has refused it. */
        ROUTING,
        /** The copy was to leave through this gateway. */
        DELIVERY
    }

    /** Returns the address on the side where the drop happened: the destination for a delivery, or else the source. */
    public @Nullable Address localEnd() {
        return point == Point.DELIVERY ? telegram.destination() : telegram.source();
    }
}
