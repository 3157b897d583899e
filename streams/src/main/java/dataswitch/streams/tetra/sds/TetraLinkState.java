package dataswitch.streams.tetra.sds;

import dataswitch.config.transport.tetra.DirectModeSettings;
import dataswitch.config.transport.tetra.PeiSettings;
import dataswitch.config.transport.tetra.TetraLinkSettings;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.protocol.tetra.link.TetraLink;
import dataswitch.streams.link.LinkObserver;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The state that the sender and the receiver of a TETRA link share. It survives reconnects and reloads. */
final class TetraLinkState {
    private final SdsResources resources;
    private final LinkObserver observer;
    private final AttachedSdsGateways gateways = new AttachedSdsGateways();
    private TetraLinkSettings settings;
    private volatile @Nullable PathTable paths;
    private @Nullable TetraAddress ownAddress;

    TetraLinkState(TetraLinkSettings settings, SdsResources resources, LinkObserver observer) {
        this.settings = settings;
        this.resources = resources;
        this.observer = observer;
    }

    /**
     * Called before each connection, which may be to another radio. Known paths are kept unless the direct-mode
     * settings have changed.
     */
    void connectWith(TetraLinkSettings newSettings) {
        settings = newSettings;
        DirectModeSettings directMode =
                newSettings instanceof PeiSettings pei ? pei.directMode().orElse(null) : null;
        if (!Objects.equals(directMode, paths().map(PathTable::settings).orElse(null))) {
            paths = directMode == null ? null : new PathTable(directMode);
        }
        ownAddress = null;
        resources.removeOwnAddress(name());
        common().identity().ifPresent(this::setOwnAddress);
    }

    void setOwnAddress(TetraAddress own) {
        // The configured address may include the network, which the radio leaves out. Keep the fuller address.
        if (ownAddress != null && ownAddress.ssi() == own.ssi() && !own.hasNetwork()) return;
        ownAddress = own;
        resources.setOwnAddress(name(), own);
    }

    TetraAddress relativeToOwnNetwork(TetraAddress address) {
        return ownAddress == null ? address : address.seenFrom(ownAddress.network());
    }

    /**
     * Returns true if the address is known not to be ours. A message for such an address must have come through a
     * group.
     */
    boolean isForeignAddress(TetraAddress address) {
        return ownAddress != null && ownAddress.ssi() != address.ssi();
    }

    /** Messages from our radio use the uplink of its cell. Messages through a router do not. */
    void onSent(SdsMessage message) {
        if (settings instanceof PeiSettings) {
            observer.crossedUplink(ownAddress == null ? null : relativeToOwnNetwork(ownAddress), message);
        }
    }

    boolean hasReports() {
        return settings.carries(TetraLink.Feature.REPORTS);
    }

    String name() {
        return settings.name();
    }

    TetraLinkSettings.Common common() {
        return settings.common();
    }

    Optional<PathTable> paths() {
        return Optional.ofNullable(paths);
    }

    AttachedSdsGateways gateways() {
        return gateways;
    }

    SdsResources resources() {
        return resources;
    }

    LinkObserver observer() {
        return observer;
    }

    long nowNs() {
        return resources.nowNs();
    }
}
