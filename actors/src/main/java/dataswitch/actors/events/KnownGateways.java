package dataswitch.actors.events;

import dataswitch.config.GatewaySettings;
import dataswitch.protocol.Address;
import java.util.Collection;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** The latest settings of every gateway that this node has had. A removed gateway may still have telegrams under way. */
public final class KnownGateways {
    /** The owner of a link, and of a gateway that this node does not know. */
    public static final String NO_APPLICATION = "";

    private final AtomicReferenceArray<@Nullable GatewaySettings> byId =
            new AtomicReferenceArray<>(Address.MAX_PORT + 1);

    public void addAll(Collection<GatewaySettings> gateways) {
        gateways.forEach(gateway -> byId.set(gateway.id(), gateway));
    }

    public @Nullable GatewaySettings get(int gatewayId) {
        return gatewayId < 0 || gatewayId > Address.MAX_PORT ? null : byId.get(gatewayId);
    }

    public String applicationOf(int gatewayId) {
        GatewaySettings gateway = get(gatewayId);
        return gateway == null ? NO_APPLICATION : gateway.application().name();
    }
}
