package dataswitch.streams.sds;

import dataswitch.config.GatewaySettings;
import dataswitch.config.link.SdsSettings;
import dataswitch.streams.shared.Driver;
import dataswitch.streams.shared.Port;

/** A gateway on a TETRA link. */
final class SdsPort extends Port {
    SdsPort(GatewaySettings gateway, Driver.Context context) {
        super(gateway, context);
    }

    SdsSettings sds() {
        return (SdsSettings) gateway().bearer();
    }
}
