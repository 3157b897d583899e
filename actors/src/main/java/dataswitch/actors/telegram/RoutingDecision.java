package dataswitch.actors.telegram;

import dataswitch.config.Refusal;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import org.jspecify.annotations.Nullable;

/** What the router has decided for one copy: a {@link Telegram} that is to be delivered, or a drop. */
public sealed interface RoutingDecision permits Telegram, RoutingDecision.Drop {
    /**
     * The copy is to be dropped.
     *
     * @param refusal the routing rule that the copy broke, if it broke one
     * @param destination null if the copy never had one
     */
    record Drop(
            DropReason reason,
            @Nullable Refusal refusal,
            @Nullable Address destination) implements RoutingDecision {}
}
