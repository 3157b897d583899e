package dataswitch.actors.mlp;

import dataswitch.config.geometry.Area;
import dataswitch.config.geometry.PolygonArea;
import dataswitch.protocol.Position;
import java.util.List;
import java.util.stream.Stream;

/** Reads the shape of a target area. */
final class Shapes {
    private Shapes() {}

    static Area read(Xml targetArea) {
        Xml shape = targetArea
                .find("shape")
                .flatMap(it -> it.children().stream().findFirst())
                .orElseThrow(() -> MlpResultCode.PROTOCOL_ELEMENT_NOT_SUPPORTED.because(
                        "a target_area other than shape and name_area"));
        if (shape.find("distanceUnit")
                .filter(unit -> !unit.text().matches("(?i)met(er|re)s?"))
                .isPresent()) {
            throw MlpResultCode.PROTOCOL_ELEMENT_VALUE_NOT_SUPPORTED.because("distanceUnit");
        }
        try {
            return switch (shape.name()) {
                case "CircularArea" ->
                    new Area.Circle(
                            MlpValueFormat.position(shape.require("coord")),
                            MlpValueFormat.number(shape.require("radius")));
                case "Box" -> new PolygonArea(List.of(List.of(box(corners(shape)))));
                case "Polygon" -> new PolygonArea(List.of(rings(shape)));
                case "MultiPolygon" ->
                    new PolygonArea(shape.children().stream().map(Shapes::rings).toList());
                default ->
                    throw MlpResultCode.PROTOCOL_ELEMENT_NOT_SUPPORTED.because(
                            "a shape other than CircularArea, Box, Polygon and MultiPolygon");
            };
        } catch (IllegalArgumentException e) {
            throw MlpResultCode.INVALID_PROTOCOL_ELEMENT_VALUE.because("shape: " + e.getMessage());
        }
    }

    private static List<List<Position>> rings(Xml polygon) {
        return Stream.concat(Stream.of(polygon.require("outerBoundaryIs")), polygon.all("innerBoundaryIs"))
                .map(boundary -> corners(boundary.require("LinearRing")))
                .toList();
    }

    private static List<Position> corners(Xml parent) {
        return parent.all("coord").map(MlpValueFormat::position).toList();
    }

    private static List<Position> box(List<Position> opposite) {
        if (opposite.size() != 2) throw new IllegalArgumentException("a Box has two corners");
        Position first = opposite.get(0);
        Position second = opposite.get(1);
        return List.of(
                first,
                new Position(first.latitude(), second.longitude()),
                second,
                new Position(second.latitude(), first.longitude()));
    }
}
