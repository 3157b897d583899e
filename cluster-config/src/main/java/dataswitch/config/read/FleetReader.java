package dataswitch.config.read;

import dataswitch.config.GatewaySettings;
import dataswitch.config.directory.Groups;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import dataswitch.config.hocon.NamedFiles;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.location.AirShare;
import dataswitch.config.location.FleetSettings;
import dataswitch.config.transport.tetra.SdsSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Service;
import dataswitch.protocol.SubscriberPattern;
import dataswitch.protocol.SubscriberSet;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.lip.LipControl;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads an application's {@code locations} block. */
record FleetReader(
        String application,
        List<String> applications,
        List<GatewaySettings> ownGateways,
        boolean areAllGatewaysValid,
        RouteReader routes,
        Groups groups,
        NamedFiles namedFiles,
        GeoJsonReader.HeapUse geofenceFiles,
        List<ConfigError> errors) {
    private static final int MAX_LISTED_RADIOS = 100_000;
    private static final Pattern DISTANCE =
            Pattern.compile("(?i)(\\d{1,6}(?:\\.\\d{1,3})?) *(k|kilo)?m(?:etres?|eters?)?");

    /** Geofences need {@code events-to} unless the application has an MLP client, which can ask for their events. */
    FleetSettings read(Section locations, AirShare air, boolean hasMlpClients) {
        List<FleetSettings.Geofence> geofences = new ArrayList<>();
        Optional<Value> files = locations.get("geofences");
        Set<String> names = new HashSet<>();
        files.map(Value::list).orElse(List.of()).forEach(file -> addGeofences(file, geofences, names));
        Optional<Value> eventsTo = files.isPresent() && !hasMlpClients
                ? locations.require("events-to", "events-to = [\"192.0.2.7 6400\"], for the geofences' events")
                : locations.get("events-to");
        FleetSettings fleet = new FleetSettings(
                air,
                locations.get("history").flatMap(Value::durationOrOff),
                ApplicationReader.names(locations.get("share-with"), applications),
                locations.get("track").map(Value::list).orElse(List.of()).stream()
                        .flatMap(it -> tracking(it).stream())
                        .toList(),
                new SubscriberSet(
                        locations.get("fast-radios").flatMap(it -> radios(it)).orElse(List.of())),
                List.copyOf(geofences),
                locations
                        .only(files.isPresent(), "geofence-margin", "it needs geofences")
                        .flatMap(it -> it.decimal(0, 100_000))
                        .orElse(50.0),
                eventsTo.map(this::destinations).orElse(List.of()),
                locations
                        .get("max-radios")
                        .flatMap(it -> it.integer(1, 10_000_000))
                        .orElse(200_000),
                locations
                        .get("max-history-size")
                        .flatMap(it -> it.bytes(1 << 10, 1L << 50))
                        .orElse(256L << 30));
        locations.rejectUnknownKeys();
        return fleet;
    }

    private List<Address> destinations(Value written) {
        return ownGateways.stream()
                .findFirst()
                .map(from -> routes.destinations(written, from))
                .orElse(List.of());
    }

    private void addGeofences(Value written, List<FleetSettings.Geofence> geofences, Set<String> names) {
        Optional<Path> file = written.file();
        if (file.isEmpty()) return;
        try {
            for (FleetSettings.Geofence fence : GeoJsonReader.read(file.get(), namedFiles, geofenceFiles)) {
                geofences.add(fence);
                if (names.add(fence.name())) continue;
                errors.add(new ConfigError(
                        new SourceLocation(file.get().toString(), 0),
                        "two geofences are called " + fence.name(),
                        "Rename one, or join them in a MultiPolygon."));
            }
        } catch (InvalidConfiguration e) {
            errors.addAll(e.errors());
        }
    }

    private Optional<FleetSettings.Tracking> tracking(Value written) {
        return written.section().flatMap(entry -> {
            Optional<Value> radios = entry.require("radios", "radios = [\"7000-7099\"]");
            Optional<List<SubscriberPattern>> patterns = radios.flatMap(list -> list.listOf(this::steerableRadios))
                    .map(lists -> lists.stream().flatMap(List::stream).toList());
            int accuracyM = entry.get("accuracy")
                    .flatMap(it ->
                            it.parsed(FleetReader::accuracyM, "Write a distance with its unit, such as 200m or 1.5km."))
                    .orElse(0);
            Duration interval = (entry.has("accuracy")
                            ? entry.get("interval")
                            : entry.require("interval", "interval = 60s, or accuracy = 200m"))
                    .flatMap(it -> it.duration(Duration.ofSeconds(1)))
                    .orElse(Duration.ZERO);
            Optional<Address> group = entry.only(entry.has("accuracy"), "group", "it needs accuracy")
                    .flatMap(this::group);
            entry.rejectUnknownKeys();
            if (patterns.isEmpty()) return Optional.empty();
            List<TetraAddress> listed = patterns.get().stream()
                    .flatMap(FleetReader::listedRadios)
                    .limit(MAX_LISTED_RADIOS + 1)
                    .toList();
            if (listed.size() > MAX_LISTED_RADIOS) {
                return radios.orElseThrow()
                        .fault("that is over 100,000 radios", "List fewer, or write * for those that are heard.");
            }
            return Optional.of(
                    new FleetSettings.Tracking(listed, new SubscriberSet(patterns.get()), interval, accuracyM, group));
        });
    }

    private static int accuracyM(String text) {
        Matcher distance = DISTANCE.matcher(text);
        if (!distance.matches()) throw new IllegalArgumentException("it is not a number followed by m or km");
        double metres = Double.parseDouble(distance.group(1)) * (distance.group(2) == null ? 1 : 1000);
        if (metres < LipControl.MIN_DISTANCE_M || metres > LipControl.MAX_DISTANCE_M) {
            throw new IllegalArgumentException("a radio's distance trigger runs from 100 m to 24 km");
        }
        return (int) metres;
    }

    private Optional<Address> group(Value written) {
        return written.integer(1, TetraAddress.MAX_SSI)
                .map(TetraAddress::of)
                .flatMap(group -> ownGateways.stream()
                        .filter(it -> it.steersRadios()
                                && it.subscribers().contains(group)
                                && ((SdsSettings) it.transport()).isGroup(group))
                        .findFirst()
                        .map(gateway -> new Address(group, gateway.id()))
                        .or(() -> missingGateway(
                                written,
                                group + " is not a group of a gateway with handler = lip",
                                "Add it to that gateway's groups.")));
    }

    private Optional<List<SubscriberPattern>> radios(Value written) {
        return PatternList.read(written, Service.SDS::pattern, Service.SDS, groups.hasDirectory())
                .flatMap(list -> list.expand(groups, application, Service.SDS));
    }

    private Optional<List<SubscriberPattern>> steerableRadios(Value written) {
        return written.text()
                .flatMap(text -> radios(written))
                .flatMap(patterns -> ownGateways.stream()
                                .anyMatch(it ->
                                        it.steersRadios() && patterns.stream().anyMatch(it.subscribers()::overlaps))
                        ? Optional.of(patterns)
                        : missingGateway(
                                written,
                                "no gateway of this application can steer radios "
                                        + written.text().orElse(""),
                                "Make them subscribers of an SDS gateway with handler = lip."));
    }

    /** A gateway that has an error, or whose link has one, may be the gateway that seems to be missing. */
    private <T> Optional<T> missingGateway(Value written, String problem, String cure) {
        return areAllGatewaysValid ? written.fault(problem, cure) : Optional.empty();
    }

    /** A wildcard yields no radios, because asking every match would spend the budget on radios that do not exist. */
    private static Stream<TetraAddress> listedRadios(SubscriberPattern pattern) {
        if (pattern instanceof SubscriberPattern.Exact exact) return Stream.of((TetraAddress) exact.subscriber());
        return pattern instanceof SubscriberPattern.SsiRange range
                ? IntStream.rangeClosed(range.first(), range.last())
                        .mapToObj(ssi -> new TetraAddress(range.network(), ssi))
                : Stream.empty();
    }
}
