package dataswitch.actors.events;

import dataswitch.config.GatewaySettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.TelegramId;
import java.util.Collection;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The latest settings of every gateway that this node has had. A removed gateway may still have telegrams under way.
 */
public final class KnownGateways {
    /** The owner of a link, and of a gateway that this node does not know. */
    public static final String NO_APPLICATION = "";

    /** Only the last move is remembered, and only until the node stops. */
    private record Known(GatewaySettings gateway, String formerOwner, long movedNs) {}

    private final AtomicReferenceArray<@Nullable Known> byId = new AtomicReferenceArray<>(Address.MAX_PORT + 1);
    private volatile long lastMoveNs = Long.MIN_VALUE;

    /** For one thread at a time. */
    public void addAll(Collection<GatewaySettings> gateways, long nowEpochNs) {
        for (GatewaySettings gateway : gateways) {
            Known known = byId.get(gateway.id());
            String owner = known == null
                    ? gateway.application().name()
                    : known.gateway.application().name();
            if (!owner.equals(gateway.application().name())) {
                lastMoveNs = nowEpochNs;
                byId.set(gateway.id(), new Known(gateway, owner, nowEpochNs));
            } else {
                byId.set(
                        gateway.id(),
                        known == null
                                ? new Known(gateway, owner, Long.MIN_VALUE)
                                : new Known(gateway, known.formerOwner, known.movedNs));
            }
        }
    }

    public @Nullable GatewaySettings get(int gatewayId) {
        Known known = known(gatewayId);
        return known == null ? null : known.gateway;
    }

    /** Returns the present owner. */
    public String applicationOf(int gatewayId) {
        Known known = known(gatewayId);
        return known == null ? NO_APPLICATION : known.gateway.application().name();
    }

    /** Returns the application that had the gateway when this telegram arrived. */
    public String applicationOf(int gatewayId, TelegramId id) {
        Known known = known(gatewayId);
        if (known == null) return NO_APPLICATION;
        return id.epochNs() < known.movedNs
                ? known.formerOwner
                : known.gateway.application().name();
    }

    public boolean hasAnyMovedSince(TelegramId id) {
        return id.epochNs() < lastMoveNs;
    }

    private @Nullable Known known(int gatewayId) {
        return gatewayId < 0 || gatewayId > Address.MAX_PORT ? null : byId.get(gatewayId);
    }
}
