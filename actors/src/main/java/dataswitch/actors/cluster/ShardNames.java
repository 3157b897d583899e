package dataswitch.actors.cluster;

import dataswitch.config.LinkSettings;
import dataswitch.config.SwitchSettings;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TetraAddress;
import java.util.ArrayList;
import java.util.List;

/**
 * The shard of each destination. Every node must compute the same, so changing this takes a stop of the whole cluster.
 */
public final class ShardNames {
    /** This number divides evenly among up to six nodes. */
    static final int IP_SHARDS = 60;
    /** A gateway on shared links has shards of its own, which are placed on the nodes that have those links. */
    static final int SHARDS_PER_LINKED_GATEWAY = 4;

    static final String IP = "ip.";
    static final String LINKED = "via.";
    /** The prefix of an outbound link's shard. The node that owns the shard connects the link. */
    static final String LINK = "link.";
    /** The prefix of one node's shard for the units behind NAT that send to it. Only that node can reply to them. */
    static final String AT_NODE = "at.";

    private ShardNames() {}

    public static String of(int gateway, Subscriber subscriber) {
        if (subscriber instanceof IpAddress address) return IP + ipIndex(address);
        int hash = subscriber instanceof TetraAddress address
                ? address.ssi()
                : subscriber.toString().hashCode();
        return linked(gateway, Math.floorMod(hash, SHARDS_PER_LINKED_GATEWAY));
    }

    static int ipIndex(IpAddress address) {
        return (int) ((((address.high() ^ address.low()) * 0x9E37_79B9_7F4A_7C15L) >>> 33) % IP_SHARDS);
    }

    static String linked(int gateway, int index) {
        return LINKED + gateway + "." + index;
    }

    /** The shards that need an owner even while no telegram waits for them. */
    static List<String> alwaysOwned(SwitchSettings settings) {
        List<String> names = new ArrayList<>();
        for (int i = 0; i < IP_SHARDS; i++) names.add(IP + i);
        settings.gateways().forEach((gatewayId, gateway) -> {
            for (int i = 0; !gateway.service().isIp() && i < SHARDS_PER_LINKED_GATEWAY; i++) {
                names.add(linked(gatewayId, i));
            }
        });
        settings.links().stream().filter(LinkSettings::isOutbound).forEach(link -> names.add(LINK + link.name()));
        return names;
    }
}
