package dataswitch.actors.location;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.location.FleetSettings;
import dataswitch.config.location.HandlerSettings;
import dataswitch.config.transport.tetra.SdsSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Which application owns each radio, and which applications may see it, under one set of settings. */
public final class RadioOwnership {
    private final SwitchSettings settings;
    private final Map<String, List<GatewaySettings>> locatingGateways;

    public RadioOwnership(SwitchSettings settings) {
        this.settings = settings;
        this.locatingGateways = settings.gateways().values().stream()
                .filter(gateway ->
                        gateway.handler().isPresent() || gateway.transport().estimatesPositions())
                .collect(groupingBy(gateway -> gateway.application().name()));
    }

    public SwitchSettings settings() {
        return settings;
    }

    public Optional<FleetSettings> of(String application) {
        return Optional.ofNullable(settings.locations().fleets().get(application));
    }

    /** Returns the applications whose radios this application may see, starting with itself. */
    public List<String> visibleTo(String application) {
        return Stream.concat(
                        Stream.of(application),
                        settings.locations().fleets().entrySet().stream()
                                .filter(fleet -> fleet.getValue().sharedWith().contains(application))
                                .map(Map.Entry::getKey))
                .toList();
    }

    /** Whether the name is the address of a subscriber that could report to the application. */
    public boolean expects(RadioId radio) {
        return addressesOf(radio).findAny().isPresent();
    }

    /** Whether the application has a handler that names units by an identifier in their reports. */
    public boolean takesAnyName(String application) {
        return locatingGateways.getOrDefault(application, List.of()).stream()
                .anyMatch(gateway ->
                        gateway.handler().filter(HandlerSettings::namesUnits).isPresent());
    }

    /**
     * Returns the radio's address on a gateway that can steer it. A group is never steered, because all its members
     * would answer.
     */
    public Optional<Address> steerable(RadioId radio) {
        return addressesOf(radio)
                .filter(address -> {
                    GatewaySettings gateway = gateway(address);
                    return gateway.steersRadios()
                            && gateway.transport().refusalOf(address.subscriber()) == null
                            && !((SdsSettings) gateway.transport()).isGroup((TetraAddress) address.subscriber());
                })
                .findFirst();
    }

    public boolean isFast(Address radio) {
        return of(gateway(radio).application().name())
                .filter(fleet -> fleet.fastRadios().contains(radio.subscriber()))
                .isPresent();
    }

    private GatewaySettings gateway(Address address) {
        return requireNonNull(settings.gateways().get(address.port()));
    }

    private Stream<Address> addressesOf(RadioId radio) {
        return locatingGateways.getOrDefault(radio.application(), List.of()).stream()
                .flatMap(gateway -> Stream.ofNullable(gateway.service().subscriber(Bytes.utf8(radio.name())))
                        .filter(subscriber -> gateway.subscribers().contains(subscriber)
                                && subscriber.toString().equals(radio.name()))
                        .map(subscriber -> new Address(subscriber, gateway.id())));
    }
}
