package dataswitch.streams.tetra.sds;

import dataswitch.config.GatewaySettings;
import dataswitch.config.transport.tetra.SdsSettings;
import dataswitch.streams.link.GatewayAttachment;
import dataswitch.streams.link.LinkDriver;

/** A gateway on a TETRA link. */
final class SdsAttachment extends GatewayAttachment {
    SdsAttachment(GatewaySettings gateway, LinkDriver.Context context) {
        super(gateway, context);
    }

    SdsSettings sds() {
        return (SdsSettings) gateway().transport();
    }
}
