package dataswitch.config.transport.app;

import dataswitch.config.directory.AddressRules;
import dataswitch.config.transport.GatewayBlock;
import dataswitch.config.transport.LinkType;
import dataswitch.config.transport.PatternSyntax;
import dataswitch.config.transport.ServiceGatewaySettings;
import dataswitch.config.transport.Transport;
import dataswitch.config.transport.carrier.CarrierGatewayReader;
import dataswitch.protocol.Service;
import java.util.List;
import java.util.Optional;

/** Clients, by HTTP, WebSocket, webhooks or MQTT. */
public final class AppTransport implements Transport {
    /** As JSON, an item of this size still fits in one message between nodes. */
    private static final int MAX_SIZE_BYTES = 256 << 10;

    private static final PatternSyntax PATTERNS =
            new PatternSyntax(Service.APP, "dispatch", "Write a client's name, cad-* or *.");

    @Override
    public List<Service> services() {
        return List.of(Service.APP);
    }

    @Override
    public List<LinkType> linkTypes() {
        return List.of(
                new LinkType(MqttSettings.TYPE, MqttReader::link).suggestedBy("client-id", LinkType.Strength.STRONG));
    }

    @Override
    public Optional<ServiceGatewaySettings> readGateway(GatewayBlock gateway) {
        gateway.section()
                .get("source-header")
                .filter(it -> it.onOff().orElse(false))
                .ifPresent(it -> it.fault(
                        "a client gets the sender as a field, and never as a header", "Remove source-header."));
        CarrierGatewayReader common = new CarrierGatewayReader(gateway);
        int maxSize = common.size("max-size", 64 << 10, MAX_SIZE_BYTES);
        return Optional.of(new ServiceGatewaySettings(
                new AppSettings(), common.charset(ServiceGatewaySettings.Format.RAW), maxSize, false, List.of()));
    }

    @Override
    public PatternSyntax patternSyntax() {
        return PATTERNS;
    }

    @Override
    public AddressRules addressRules() {
        return new ClientNameRules();
    }
}
