package dataswitch.config.geometry;

import dataswitch.protocol.Position;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;

/**
 * Polygons whose edges are straight in longitude and latitude, as in GeoJSON. They are projected onto a plane, in
 * metres from their first corner, so they may cross the 180th meridian.
 */
public final class PolygonArea implements Area {
    private static final GeometryFactory GEOMETRY = new GeometryFactory();
    private static final double METRES_PER_DEGREE = 111_195;

    private final List<List<List<Position>>> polygons;
    private final Position origin;
    private final double metresPerDegreeEast;
    private final List<IndexedPointInAreaLocator> insides = new ArrayList<>();
    private final Envelope bounds;
    private final Geometry whole;

    /**
     * Each polygon is its outer ring and then its holes. Rings need not be closed, and may run either way round.
     *
     * @throws IllegalArgumentException with the cause, if a polygon is not valid
     */
    public PolygonArea(List<List<List<Position>>> polygons) {
        if (polygons.isEmpty()
                || polygons.stream()
                        .anyMatch(rings -> rings.isEmpty() || rings.get(0).isEmpty())) {
            throw new IllegalArgumentException("a polygon has no corners");
        }
        this.polygons = polygons;
        origin = polygons.get(0).get(0).get(0);
        metresPerDegreeEast = METRES_PER_DEGREE * Math.max(0.01, Math.cos(Math.toRadians(origin.latitude())));
        Polygon[] parts = polygons.stream().map(this::polygon).toArray(Polygon[]::new);
        for (Polygon part : parts) insides.add(new IndexedPointInAreaLocator(part));
        whole = GEOMETRY.createMultiPolygon(parts);
        bounds = whole.getEnvelopeInternal();
    }

    /** Returns the polygons as the constructor got them. */
    public List<List<List<Position>>> polygons() {
        return polygons;
    }

    private Polygon polygon(List<List<Position>> rings) {
        Polygon polygon = GEOMETRY.createPolygon(
                ring(rings.get(0)), rings.stream().skip(1).map(this::ring).toArray(LinearRing[]::new));
        TopologyValidationError error = new IsValidOp(polygon).getValidationError();
        if (error == null) return polygon;
        throw new IllegalArgumentException(String.format(
                Locale.ROOT,
                "a polygon is not valid: %s near longitude %.5f, latitude %.5f",
                error.getMessage().toLowerCase(Locale.ROOT),
                origin.longitude() + error.getCoordinate().x / metresPerDegreeEast,
                origin.latitude() + error.getCoordinate().y / METRES_PER_DEGREE));
    }

    private LinearRing ring(List<Position> corners) {
        if (corners.stream().distinct().count() < 3) {
            throw new IllegalArgumentException("a ring has fewer than 3 corners");
        }
        return GEOMETRY.createLinearRing(Stream.concat(corners.stream(), Stream.of(corners.get(0)))
                .map(this::project)
                .toArray(Coordinate[]::new));
    }

    private Coordinate project(Position position) {
        double east = position.longitude() - origin.longitude();
        if (Math.abs(east) > 180) east -= Math.copySign(360, east);
        return new Coordinate(
                east * metresPerDegreeEast, (position.latitude() - origin.latitude()) * METRES_PER_DEGREE);
    }

    @Override
    public boolean contains(Position position) {
        Coordinate point = project(position);
        return bounds.contains(point)
                && insides.stream()
                        .anyMatch(inside -> inside.locate(point) != org.locationtech.jts.geom.Location.EXTERIOR);
    }

    @Override
    public double metresOutside(Position position) {
        return contains(position) ? 0 : whole.distance(GEOMETRY.createPoint(project(position)));
    }
}
