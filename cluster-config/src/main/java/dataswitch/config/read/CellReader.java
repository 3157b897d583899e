package dataswitch.config.read;

import static java.util.stream.Collectors.toMap;

import dataswitch.config.LinkSettings;
import dataswitch.config.directory.Groups;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.location.CellSettings;
import dataswitch.config.transport.tetra.TetraLinkSettings;
import dataswitch.protocol.Position;
import dataswitch.protocol.air.ControlChannel;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads {@code air}, which holds the defaults of all cells, and {@code cells}. */
final class CellReader {

    private final CellSettings defaults;
    private final List<Value> entries;
    private final Map<String, CellSettings> cells = new LinkedHashMap<>();

    CellReader(Section root) {
        Section air = root.section("air");
        defaults = read(air, CellSettings.withDefaults("", ControlChannel.SAFE_OFFERED_RATE));
        entries = root.section("cells").entries();
    }

    List<String> names() {
        return entries.stream().map(Value::key).toList();
    }

    Map<String, CellSettings> read(Groups groups) {
        CellRadios radios = new CellRadios(groups);
        entries.forEach(entry -> entry.section().ifPresent(cell -> add(entry, cell, radios)));
        return Collections.unmodifiableMap(cells);
    }

    /** Makes a cell for each TETRA link. Its downlink rate is limited to what the link's {@code min-gap} allows. */
    Map<String, CellSettings> linkCells(List<LinkSettings> links) {
        return links.stream()
                .filter(TetraLinkSettings.class::isInstance)
                .map(TetraLinkSettings.class::cast)
                .collect(toMap(
                        LinkSettings::name,
                        link -> defaults.at("link:" + link.name(), defaults.site(), defaults.radios())
                                .withDownlinkAtMost(link.messagesPerSecond())));
    }

    private void add(Value entry, Section cell, CellRadios radios) {
        if (!entry.key().matches("[\\p{L}\\p{N} _.-]{1,64}")) {
            entry.fault("a cell's name has only letters, digits, spaces, _, . and -", "Rename it.");
        }
        if (!cell.has("radios") && !radios.mayHaveRows(entry.key())) {
            cell.require("site", "site = \"-33.925, 18.425\", or list its radios");
        }
        Optional<Position> site = cell.get("site").flatMap(Value::position);
        cells.put(entry.key(), read(cell, defaults.at(entry.key(), site, radios.read(entry, cell.get("radios")))));
    }

    private static CellSettings read(Section section, CellSettings otherwise) {
        CellSettings cell = new CellSettings(
                otherwise.name(),
                otherwise.site(),
                otherwise.radios(),
                section.get("budget").flatMap(it -> it.decimal(0.01, 1000)).orElse(otherwise.budget()),
                section.get("success-rate").flatMap(it -> it.decimal(0, 0.999)).orElse(otherwise.successRate()),
                section.get("heartbeat")
                        .flatMap(it -> it.duration(Duration.ofMinutes(1)))
                        .orElse(otherwise.heartbeat()),
                section.get("downlink-rate")
                        .flatMap(it -> it.decimal(0.01, 1000))
                        .orElse(otherwise.downlinkRate()),
                section.get("dry-run").flatMap(Value::onOff).orElse(otherwise.dryRun()));
        section.rejectUnknownKeys();
        return cell;
    }
}
