package dataswitch.actors.air;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.location.ServingCells;
import dataswitch.actors.location.Track;
import dataswitch.actors.location.Tracks;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.location.CellSettings;
import dataswitch.config.transport.tetra.SdsSettings;
import dataswitch.config.transport.tetra.TetraLinkSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Subscriber;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Which cell each radio is in, under one set of settings. */
final class CellMap {

    private final SwitchSettings settings;
    private final Tracks tracks;
    private final ServingCells servingCells;
    private final Map<String, CellSettings> scheduled = new TreeMap<>();
    private final Map<String, CellSettings> byLink = new HashMap<>();
    private final Map<Subscriber, CellSettings> nearest = new ConcurrentHashMap<>();

    CellMap(SwitchSettings settings, Tracks tracks, ServingCells servingCells) {
        this.settings = settings;
        this.tracks = tracks;
        this.servingCells = servingCells;
        scheduled.putAll(settings.locations().cells());
        for (GatewaySettings gateway : settings.gateways().values()) {
            if (!gateway.steersRadios()) continue;
            String link = firstLink(gateway);
            CellSettings cell = requireNonNull(settings.locations().linkCells().get(link));
            byLink.put(link, cell);
            scheduled.put(cell.name(), cell);
        }
    }

    private static String firstLink(GatewaySettings gateway) {
        return gateway.transport().links().get(0).name();
    }

    SwitchSettings settings() {
        return settings;
    }

    /** The cells that need a scheduler, by name: the configured cells, and the cell of each link that steers radios. */
    Map<String, CellSettings> scheduled() {
        return scheduled;
    }

    /** Returns the cell, with its downlink rate limited to the total rate of the links that carry commands. */
    Optional<CellSettings> forScheduler(String name) {
        double linkRate = settings.gateways().values().stream()
                .filter(GatewaySettings::steersRadios)
                .flatMap(gateway -> gateway.transport().links().stream())
                .map(TetraLinkSettings.class::cast)
                .distinct()
                .mapToDouble(TetraLinkSettings::messagesPerSecond)
                .sum();
        return Optional.ofNullable(scheduled.get(name))
                .map(cell -> linkRate == 0 ? cell : cell.withDownlinkAtMost(linkRate));
    }

    /** Returns the configured cell that lists the radio, or else its serving cell, or else the nearest site's cell. */
    Optional<CellSettings> configuredFor(Subscriber radio) {
        for (CellSettings cell : settings.locations().cells().values()) {
            if (cell.radios().contains(radio)) return Optional.of(cell);
        }
        if (settings.locations().cells().isEmpty()) return Optional.empty();
        return servingCells
                .of(radio)
                .map(settings.locations().cells()::get)
                .or(() -> Optional.ofNullable(nearest.computeIfAbsent(radio, this::findNearest)));
    }

    /** Empty if no scheduler is responsible for the radio. */
    Optional<CellSettings> cellOf(Subscriber radio, String link) {
        return configuredFor(radio).or(() -> Optional.ofNullable(byLink.get(link)));
    }

    /** Empty unless the address is on a gateway that can steer the radio. */
    Optional<CellSettings> cellOf(Address radio) {
        return Optional.ofNullable(settings.gateways().get(radio.port()))
                .filter(gateway ->
                        gateway.steersRadios() && gateway.subscribers().contains(radio.subscriber()))
                .flatMap(gateway -> cellOf(radio.subscriber(), firstLink(gateway)));
    }

    /** Returns the sender's address on the gateway that steers it, if this message is for that gateway. */
    Optional<Address> steeredSender(Subscriber radio, String link, int pi) {
        return settings.gateways().values().stream()
                .filter(gateway -> gateway.steersRadios()
                        && ((SdsSettings) gateway.transport()).pi() == pi
                        && gateway.subscribers().contains(radio)
                        && gateway.transport().links().stream()
                                .anyMatch(it -> it.name().equals(link)))
                .findFirst()
                .map(gateway -> new Address(radio, gateway.id()));
    }

    /** Call this when a radio has a new position. Returns true if its nearest site has changed. */
    boolean updateNearest(Subscriber radio) {
        CellSettings current = settings.locations().cells().isEmpty() ? null : findNearest(radio);
        return current != null && !current.equals(nearest.put(radio, current));
    }

    private @Nullable CellSettings findNearest(Subscriber radio) {
        return tracks.ofRadio(radio)
                .flatMap(Track::position)
                .flatMap(position -> settings.locations().cells().values().stream()
                        .filter(cell -> cell.site().isPresent())
                        .min(Comparator.comparingDouble(
                                cell -> cell.site().orElseThrow().metresTo(position))))
                .orElse(null);
    }
}
