package dataswitch.config.transport.sbd;

import dataswitch.config.LinkSettings;
import dataswitch.config.Refusal;
import dataswitch.config.TransportSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.SubscriberPattern;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A gateway on Iridium SBD.
 *
 * @param maxMtBytes the longest message that its satellite units can receive
 * @param duplicateTime how long a repeated session is recognised as a duplicate
 * @param mailFrom the addresses from which its sessions come by e-mail
 */
public record SbdSettings(
        List<LinkSettings> links,
        int maxMtBytes,
        Duration duplicateTime,
        boolean hasReportsTo,
        SubscriberPattern mailFrom)
        implements TransportSettings {
    @Override
    public Service service() {
        return Service.SBD;
    }

    @Override
    public boolean sendsBy(LinkSettings link) {
        return link instanceof DirectIpSettings directIp && directIp.server().isPresent();
    }

    @Override
    public @Nullable Refusal refusalOf(Subscriber destination) {
        return links.stream().anyMatch(this::sendsBy) ? null : Refusal.RECEIVES_ONLY;
    }

    @Override
    public @Nullable Refusal refusalOf(Bytes header, Bytes body) {
        return header.size() + body.size() > maxMtBytes ? Refusal.TOO_LONG_FOR_UNIT : null;
    }

    @Override
    public boolean estimatesPositions() {
        return true;
    }
}
