package dataswitch.config.read;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dataswitch.config.ApplicationSettings;
import dataswitch.config.Directory;
import dataswitch.config.GatewaySettings;
import dataswitch.config.JournalSettings;
import dataswitch.config.LinkSettings;
import dataswitch.config.NodeSettings;
import dataswitch.config.RecordingSettings;
import dataswitch.config.ReportsTo;
import dataswitch.config.RouteSettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.UsageSettings;
import dataswitch.config.client.Clients;
import dataswitch.config.directory.DirectoryReader;
import dataswitch.config.directory.GatewayAddressScope;
import dataswitch.config.directory.Groups;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import dataswitch.config.hocon.HoconFile;
import dataswitch.config.hocon.NamedFiles;
import dataswitch.config.hocon.NodeValues;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.location.LocationSettings;
import dataswitch.config.plugin.Plugins;
import dataswitch.config.rules.LocalAddresses;
import dataswitch.config.rules.OwnListeners;
import dataswitch.config.shared.SharedConfig;
import dataswitch.config.transport.app.ClientsReader;
import dataswitch.config.value.Listener;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads and checks a whole configuration file. */
public final class SettingsReader {
    private final List<ConfigError> errors;
    private final GroupExpansion groupExpansion;
    private final SortedMap<Integer, GatewaySettings> gateways = new TreeMap<>();
    private final List<GatewayDraft> drafts = new ArrayList<>();
    /** Includes gateways with errors, so that a route to such a gateway is not reported as a second error. */
    private final Map<Integer, SourceLocation> declared = new HashMap<>();

    private final Map<String, Optional<LinkSettings>> links = new LinkedHashMap<>();
    private final Map<Integer, Value> reportsTo = new HashMap<>();

    private final List<Listener> linkListeners = new ArrayList<>();
    private double guaranteedShareSum;

    private SettingsReader() {
        this(new ArrayList<>(), Optional.empty());
    }

    private SettingsReader(List<ConfigError> errors, Optional<Groups> directory) {
        this.errors = errors;
        this.groupExpansion = new GroupExpansion(directory);
    }

    /** Reads everything from the file. With {@code config.shared}, the file may leave the applications out. */
    public static SwitchSettings read(Path file) throws InvalidConfiguration {
        SettingsReader reader = new SettingsReader();
        Section root = reader.rootOf(HoconFile.read(file, reader.errors));
        return reader.readRoot(root, !NodeReader.sharesConfig(root), NamedFiles.ON_DISK, Map.of(), Optional.empty());
    }

    /**
     * Reads what a node needs before it joins. With {@code config.shared}, that has no applications, links, cells or
     * directory.
     */
    public static SwitchSettings readForStart(Path file) throws InvalidConfiguration {
        SettingsReader reader = new SettingsReader();
        Section root = reader.rootOf(HoconFile.read(file, reader.errors));
        boolean isShared = NodeReader.sharesConfig(root);
        return reader.readRoot(
                isShared ? root.without(NodeValues.SHARED_KEYS) : root,
                !isShared,
                NamedFiles.ON_DISK,
                Map.of(),
                Optional.empty());
    }

    /**
     * Reads a version of the shared configuration with this node's own settings and values. No error shows one of those
     * values.
     *
     * @param name stands for the version's text in errors
     * @param fingerprint identifies the version
     */
    public static SwitchSettings readShared(Path file, SharedConfig shared, String name, String fingerprint)
            throws InvalidConfiguration {
        NodeValues node = HoconFile.readOwn(file);
        Path place = file.resolveSibling(name);
        SettingsReader reader = new SettingsReader();
        try {
            Section root = reader.rootOf(HoconFile.readShared(place, shared.text(), node, reader.errors));
            return reader.readRoot(
                    root, true, new SharedFiles(place, shared), shared.ownSheets(), Optional.of(fingerprint));
        } catch (InvalidConfiguration e) {
            throw new InvalidConfiguration(e.errors().stream()
                    .map(error -> node.hideIn(SharedFiles.withoutFolder(error, place)))
                    .toList());
        }
    }

    /** Reads one link from values that are in no file. {@code source} stands for them in errors. */
    public static LinkSettings readLink(String name, Map<String, String> values, String source)
            throws InvalidConfiguration {
        List<ConfigError> errors = new ArrayList<>();
        Optional<LinkSettings> link = LinkReader.read(name, HoconFile.of(values, source, errors), Plugins.NONE);
        if (!errors.isEmpty()) throw new InvalidConfiguration(errors);
        return link.orElseThrow();
    }

    private SwitchSettings readRoot(
            Section root, boolean isWhole, NamedFiles files, Map<String, Bytes> ownSheets, Optional<String> fingerprint)
            throws InvalidConfiguration {
        int errorsAtStart = errors.size();
        NodeSettings node = NodeReader.read(root, isWhole);
        RecordingReader recording = new RecordingReader(root.section("recording"), node);
        JournalReader journal = new JournalReader(root);
        UsageReader usage = new UsageReader(root.section("usage"));
        Plugins plugins = Plugins.of(root, HandlerReader.builtInNames());
        root.section("links").entries().forEach(entry -> readLink(entry, plugins));
        HandlerReader handlers = new HandlerReader(plugins);
        ClientsReader clientsReader = new ClientsReader(root, node.admin(), links);
        LocationReader locationReader = new LocationReader(root, files, errors);
        DirectoryReader directory = new DirectoryReader(root, files, ownSheets, Transports.addressRules(), errors);
        List<Value> applications = applicationsOf(root, isWhole);

        List<String> names = applications.stream().map(Value::key).toList();
        Map<String, List<Value>> routesByApplication = new LinkedHashMap<>();
        for (Value application : applications) {
            application.section().ifPresent(section -> {
                ApplicationSettings owner = ApplicationReader.read(application, section, names);
                addGuarantee(application, owner);
                readGateways(section, owner, handlers, recording, journal, directory.isSet());
                usage.addApplication(owner, section);
                clientsReader.addApplication(owner.name(), section);
                locationReader.addApplication(owner, section);
                routesByApplication.put(application.key(), routesOf(section));
                section.rejectUnknownKeys();
            });
        }

        int errorsBeforeDirectory = errors.size();
        Groups groups = readDirectory(directory, names, locationReader.cellNames());
        if (groupExpansion.needsSecondReading()) {
            errors.subList(errorsAtStart, errorsBeforeDirectory).clear();
            return withDirectory(groups).readRoot(root, isWhole, files, ownSheets, fingerprint);
        }
        drafts.forEach(draft -> draft.complete(groups).ifPresent(gateway -> gateways.put(gateway.id(), gateway)));
        Clients clients = clientsReader.read(gateways.values(), areAllValid());
        OwnListeners listeners = checkGateways(node, recording.settings(), clients);
        RouteReader routeReader = new RouteReader(gateways, declared.keySet(), listeners, groups);
        List<RouteSettings> routes = routes(routesByApplication, routeReader);
        Map<Integer, ReportsTo> reports = reports(routeReader);
        LocationSettings locations =
                locationReader.read(node, validLinks().toList(), gateways.values(), areAllValid(), routeReader, groups);
        UsageSettings usageSettings = usage.read(gateways, declared.keySet());
        if (!errors.isEmpty()) throw new InvalidConfiguration(errors);
        return new SwitchSettings(
                node,
                validLinks().toList(),
                List.copyOf(linkListeners),
                Collections.unmodifiableSortedMap(gateways),
                List.copyOf(routes),
                Map.copyOf(reports),
                locations,
                groups.directory(),
                recording.settings(),
                journal.settings(),
                usageSettings,
                clients,
                fingerprint.orElseGet(() -> fingerprint(root, groups.directory())));
    }

    /** Whether every declared gateway, and each link that it uses, could be read. */
    private boolean areAllValid() {
        return gateways.size() == declared.size();
    }

    private SettingsReader withDirectory(Groups groups) {
        return new SettingsReader(errors, Optional.of(groups));
    }

    private static List<Value> routesOf(Section application) {
        return application.get("routes").map(Value::list).orElse(List.of());
    }

    /** A second reading keeps the directory of the first, whose errors have been reported. */
    private Groups readDirectory(DirectoryReader reader, List<String> applications, List<String> cells) {
        List<GatewayAddressScope> scopes = drafts.stream()
                .map(draft -> draft.scope(
                        groupExpansion.talkgroupNamesOf(draft.settings().id())))
                .toList();
        return groupExpansion.directory().orElseGet(() -> reader.read(applications, cells, scopes));
    }

    /** This is the last key of the block to be read. */
    private static List<Value> applicationsOf(Section root, boolean areRequired) {
        List<Value> applications = (areRequired
                        ? root.require("applications", "applications.fleet { gateways { ... } }")
                        : root.get("applications"))
                .flatMap(Value::section)
                .map(Section::entries)
                .orElse(List.of());
        root.rejectUnknownKeys();
        return applications;
    }

    private static List<RouteSettings> routes(Map<String, List<Value>> byApplication, RouteReader routeReader) {
        List<RouteSettings> routes = new ArrayList<>();
        byApplication.forEach(
                (name, written) -> written.forEach(route -> routes.addAll(routeReader.read(route, name))));
        return routes;
    }

    private Map<Integer, ReportsTo> reports(RouteReader routeReader) {
        Map<Integer, ReportsTo> reports = new HashMap<>();
        reportsTo.forEach((gatewayId, written) ->
                reports.put(gatewayId, routeReader.reportsTo(written, requireNonNull(gateways.get(gatewayId)))));
        return reports;
    }

    /** Checks the gateways against each other. */
    private OwnListeners checkGateways(NodeSettings node, RecordingSettings recording, Clients clients) {
        reportsTo.keySet().retainAll(gateways.keySet());
        List<Listener> listeners = new SwitchSettings(
                        node,
                        List.of(),
                        linkListeners,
                        gateways,
                        List.of(),
                        Map.of(),
                        LocationSettings.NONE,
                        Directory.EMPTY,
                        recording,
                        JournalSettings.OFF,
                        UsageSettings.DEFAULT,
                        clients,
                        "")
                .listeners();
        new GatewayChecks(errors).check(node, gateways.values(), listeners);
        return new OwnListeners(listeners, new LocalAddresses());
    }

    private static String fingerprint(Section root, Directory directory) {
        String ofFile = Stream.of("applications", "cells", "air")
                .flatMap(key -> root.get(key).stream())
                .map(it -> it.fingerprint(Set.of("listen", "password", "record", "token", "secret")))
                .collect(joining("+"));
        return directory.entries().isEmpty() ? ofFile : ofFile + "+" + directory.fingerprint();
    }

    private void addGuarantee(Value written, ApplicationSettings application) {
        guaranteedShareSum += application.air().guaranteed();
        if (guaranteedShareSum > 1.000_001 && application.air().guaranteed() > 0) {
            written.fault(
                    "with that of " + application.name() + ", the guaranteed shares add up to more than 1",
                    "Lower them.");
        }
    }

    private void readLink(Value entry, Plugins plugins) {
        Optional<LinkSettings> link = LinkReader.read(entry, groupExpansion, plugins);
        link.flatMap(LinkSettings::serialPort)
                .ifPresent(serial -> validLinks()
                        .filter(other -> other.serialPort()
                                .filter(it -> it.device().equals(serial.device()))
                                .isPresent())
                        .forEach(other -> entry.fault(
                                "link " + other.name() + " has the same device",
                                "Gateways can share one link: remove the other.")));
        link.flatMap(LinkSettings::listen)
                .ifPresent(endpoint -> linkListeners.add(new Listener(Service.TCP, endpoint, entry.origin())));
        links.put(entry.key(), link);
    }

    private Stream<LinkSettings> validLinks() {
        return links.values().stream().flatMap(Optional::stream);
    }

    /**
     * Returns the {@code dataswitch} block. Other top-level keys are the user's own variables, but a key with the name
     * of a setting is an error.
     */
    private Section rootOf(Section file) throws InvalidConfiguration {
        for (String key : List.of(
                "applications",
                "admin",
                "client-api",
                "node",
                "links",
                "cluster",
                "store",
                "recording",
                "data-dir",
                "cells",
                "gateways",
                "routes")) {
            file.get(key)
                    .ifPresent(value -> value.fault(
                            key + " is outside the dataswitch block",
                            "Move it inside; a } may have closed the block early."));
        }
        Optional<Section> root = file.require("dataswitch", "dataswitch { applications.fleet { ... } }")
                .flatMap(Value::section);
        if (root.isPresent()) return root.get();
        file.rejectUnknownKeys();
        throw new InvalidConfiguration(errors);
    }

    private void readGateways(
            Section application,
            ApplicationSettings owner,
            HandlerReader handlers,
            RecordingReader recording,
            JournalReader journal,
            boolean hasDirectory) {
        for (Value entry : application.section("gateways").entries()) {
            if (!entry.key().matches("\\d{1,5}") || Integer.parseInt(entry.key()) > Address.MAX_PORT) {
                entry.fault(
                        "\"" + entry.key() + "\" is not a port identifier",
                        "Name each gateway by a number from 0 to " + Address.MAX_PORT + ".");
                continue;
            }
            int gatewayId = Integer.parseInt(entry.key());
            SourceLocation first = declared.putIfAbsent(gatewayId, entry.origin());
            if (first != null) {
                entry.fault(
                        "port " + gatewayId + " is given twice, here and at " + first,
                        ConfigError.cureForRepeatedPort(gatewayId));
                continue;
            }
            entry.section()
                    .map(it -> groupExpansion.inGateway(gatewayId, owner.name(), it))
                    .ifPresent(section -> {
                        recording.readGateway(gatewayId, section);
                        journal.readGateway(gatewayId, section);
                        GatewayReader.read(gatewayId, owner, section, links, handlers, hasDirectory)
                                .ifPresent(draft -> {
                                    drafts.add(draft);
                                    if (draft.settings().transport().hasReportsTo()) {
                                        section.get("reports-to").ifPresent(it -> reportsTo.put(gatewayId, it));
                                    }
                                });
                    });
        }
    }
}
