package dataswitch.config;

import static java.util.Objects.requireNonNull;

import dataswitch.config.location.CellSettings;
import dataswitch.protocol.air.ControlChannel;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the settings that are valid, but that probably do not do what their author wants. */
record SettingsWarnings(SwitchSettings settings) {
    List<String> all() {
        return Stream.of(ofGateways(), ofNetworksWithoutCells(), ofBudgets())
                .flatMap(Function.identity())
                .toList();
    }

    private Stream<String> ofGateways() {
        return settings.gateways().values().stream()
                .flatMap(gateway -> gateway
                        .transport()
                        .warnings(gateway.storeAndForward().isPresent())
                        .stream()
                        .map(warning -> "gateway " + gateway.id() + ": " + warning));
    }

    /** A serial radio really is in one cell, but a router or a plug-in serves a whole network. */
    private Stream<String> ofNetworksWithoutCells() {
        return linksThatFormACell()
                .filter(link -> link.serialPort().isEmpty())
                .map(link -> "link " + link.name() + ": its radios that are in no configured cell count as one cell,"
                        + " and share a budget of " + decimal(cellOf(link).budget()) + " reports a second."
                        + " If the network has more cells, define them in cells, each with its site or its radios.");
    }

    private Stream<String> ofBudgets() {
        double peak = ControlChannel.SHORT_REPORTS.peakThroughput();
        Map<Double, List<String>> cellsByBudget = Stream.concat(
                        cells().stream(), linksThatFormACell().map(this::cellOf))
                .filter(cell -> cell.budget() > peak)
                .collect(Collectors.groupingBy(
                        CellSettings::budget,
                        TreeMap::new,
                        Collectors.mapping(CellSettings::name, Collectors.toList())));
        return cellsByBudget.entrySet().stream()
                .map(it -> (it.getValue().size() == 1 ? "cell " : "cells ") + String.join(", ", it.getValue())
                        + ": a budget of " + decimal(it.getKey()) + " is past the peak of the ALOHA curve."
                        + " A control channel carries at most " + decimal(peak) + " reports a second."
                        + " Lower budget to " + decimal(ControlChannel.SAFE_OFFERED_RATE) + ".");
    }

    private Stream<LinkSettings> linksThatFormACell() {
        return settings.gateways().values().stream()
                .filter(gateway -> gateway.steersRadios() && hasRadiosInNoCell(gateway))
                .<LinkSettings>map(gateway -> gateway.transport().links().get(0))
                .distinct();
    }

    /** With a site, every radio has a cell from its first position on. With lists, only the listed radios have. */
    private boolean hasRadiosInNoCell(GatewaySettings gateway) {
        if (cells().isEmpty()) return true;
        if (cells().stream().anyMatch(cell -> cell.site().isPresent())) return false;
        return settings.locations().fleets().values().stream()
                .flatMap(fleet -> fleet.tracking().stream())
                .flatMap(tracking -> tracking.listed().stream())
                .filter(gateway.subscribers()::contains)
                .anyMatch(radio ->
                        cells().stream().noneMatch(cell -> cell.radios().contains(radio)));
    }

    private Collection<CellSettings> cells() {
        return settings.locations().cells().values();
    }

    private CellSettings cellOf(LinkSettings link) {
        return requireNonNull(settings.locations().linkCells().get(link.name()));
    }

    private static String decimal(double rate) {
        return BigDecimal.valueOf(rate)
                .setScale(3, RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
    }
}
