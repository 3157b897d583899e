package dataswitch.config.rules;

import dataswitch.config.GatewaySettings;
import dataswitch.config.Refusal;
import dataswitch.protocol.Subscriber;
import org.jspecify.annotations.Nullable;

/** Decides whether a telegram that arrived at one gateway may be delivered through another gateway. */
public final class DeliveryRules {
    private DeliveryRules() {}

    /** Returns the first rule that the delivery would break, or null if it is allowed. */
    public static @Nullable Refusal refusalOf(GatewaySettings from, GatewaySettings to, Subscriber destination) {
        if (!from.application().reaches(to.application())) return Refusal.OTHER_APPLICATION;
        if (!to.subscribers().contains(destination)) return Refusal.UNKNOWN_DESTINATION;
        return to.transport().refusalOf(destination);
    }
}
