package dataswitch.node.demo;

import dataswitch.node.demo.VectorTileFile.Feature;
import dataswitch.node.map.Mercator;
import dataswitch.protocol.Position;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.triangulate.VoronoiDiagramBuilder;

/**
 * The demo's town: a coast, a mountain, and districts with a grid of streets around each {@link Road}. Its layers and
 * classes are those of OpenMapTiles. Coordinates are those of {@link Mercator}.
 */
final class Town {
    private static final GeometryFactory SHAPES = new GeometryFactory();
    private static final double METRE = 1 / 33_200_000.0;
    private static final double BLOCK = 230 * METRE;
    private static final int BLOCKS_EACH_WAY = 36;
    private static final List<String> STREET_NAMES = List.of(
            "Almond", "Baker", "Cedar", "Dock", "Elm", "Ferry", "Garden", "Heron", "Ivy", "Juniper", "Kiln", "Long",
            "Mill", "North", "Orchard", "Pepper", "Quarry", "Rope", "School", "Tanner", "Union", "Vine", "Well");

    private record District(String name, double latitude, double longitude) {
        Coordinate centre() {
            return at(new Position(latitude, longitude));
        }
    }

    private static final List<District> DISTRICTS = List.of(
            new District("Old Town", -33.926, 18.417),
            new District("Lighthouse", -33.914, 18.393),
            new District("Westcliff", -33.948, 18.381),
            new District("Foundry", -33.931, 18.452),
            new District("Saltmarsh", -33.882, 18.503),
            new District("Eastgate", -33.928, 18.497),
            new District("College Hill", -33.966, 18.476),
            new District("Millbrook", -33.898, 18.556),
            new District("Belfry", -33.894, 18.612),
            new District("Orchards", -33.892, 18.664),
            new District("Vineyard", -34.008, 18.474),
            new District("Lakeside", -34.056, 18.473),
            new District("Windmill", -33.998, 18.598),
            new District("Sandfield", -34.012, 18.655),
            new District("South Dunes", -34.046, 18.606));

    private final Geometry bay = area("""
            -33.60 18.00, -33.60 18.40, -33.78 18.455, -33.835 18.481, -33.862 18.487, -33.884 18.482,
            -33.902 18.469, -33.913 18.455, -33.915 18.444, -33.911 18.433, -33.904 18.428, -33.898 18.421,
            -33.899 18.407, -33.903 18.396, -33.914 18.381, -33.927 18.372, -33.953 18.371, -33.985 18.348,
            -34.03 18.325, -34.07 18.355, -34.14 18.33, -34.30 18.39, -34.30 18.46, -34.17 18.435,
            -34.105 18.475, -34.085 18.54, -34.073 18.62, -34.076 18.70, -34.10 18.80, -34.30 18.84,
            -34.45 18.84, -34.45 18.00""");
    private final Geometry mountain = area("""
            -33.948 18.390, -33.946 18.408, -33.942 18.430, -33.946 18.452, -33.965 18.453, -33.990 18.436,
            -34.015 18.418, -34.050 18.425, -34.085 18.440, -34.095 18.405, -34.050 18.375, -34.005 18.365,
            -33.975 18.378""");
    private final Geometry hill =
            area("-33.915 18.404, -33.921 18.409, -33.936 18.397, -33.939 18.387, -33.929 18.387");
    private final Geometry airport = area("-33.954 18.588, -33.952 18.606, -33.982 18.618, -33.986 18.598");
    private final SplittableRandom random = new SplittableRandom(3);
    private final List<Feature> features = new ArrayList<>();

    private Town() {}

    /** Writes the town as an MBTiles file. */
    static void write(Path file) throws IOException {
        Envelope bounds = new Envelope(at(new Position(-33.70, 18.10)), at(new Position(-34.25, 18.95)));
        VectorTileFile.write(file, new Town().features(), bounds, "A made-up town");
    }

    private List<Feature> features() {
        features.add(new Feature("water", "ocean", "", 0, bay));
        Stream.of(mountain, hill).forEach(park -> features.add(new Feature("landcover", "wood", "", 0, park)));
        features.add(new Feature("aeroway", "aerodrome", "", 0, airport));
        features.add(new Feature("aeroway", "runway", "", 10, line(Road.positions("-33.956 18.598, -33.982 18.608"))));
        List<Geometry> roads = new ArrayList<>();
        for (Road road : Stream.concat(Road.IN_THE_CITY.stream(), Road.FURTHER_OUT.stream())
                .toList()) {
            roads.add(line(road.corners()));
            addStreet(road.name().endsWith("way") ? "trunk" : "primary", road.name(), 0, line(road.corners()));
        }
        Geometry allRoads = SHAPES.buildGeometry(roads);
        Geometry builtUp = Stream.of(bay.buffer(60 * METRE), mountain, hill, airport)
                .reduce(allRoads.buffer(1500 * METRE, 3), Geometry::difference);
        features.add(new Feature("landuse", "residential", "", 0, builtUp));
        Geometry plots = builtUp.difference(allRoads.buffer(25 * METRE, 1));

        VoronoiDiagramBuilder borders = new VoronoiDiagramBuilder();
        borders.setSites(DISTRICTS.stream().map(District::centre).toList());
        Geometry areas = borders.getDiagram(SHAPES);
        for (int i = 0; i < areas.getNumGeometries(); i++) {
            Geometry area = areas.getGeometryN(i);
            addStreet("tertiary", "", 10, area.getBoundary().intersection(builtUp));
            addGrid((Coordinate) area.getUserData(), area.intersection(builtUp), area.intersection(plots));
        }
        DISTRICTS.forEach(
                it -> features.add(new Feature("place", "suburb", it.name, 10, SHAPES.createPoint(it.centre()))));
        return features;
    }

    /** Each district's grid is turned another way. */
    private void addGrid(Coordinate centre, Geometry district, Geometry plots) {
        AffineTransformation place = AffineTransformation.scaleInstance(BLOCK, BLOCK)
                .rotate(random.nextDouble(Math.PI / 2))
                .translate(centre.x, centre.y);
        PreparedGeometry free = PreparedGeometryFactory.prepare(plots);
        for (int i = -BLOCKS_EACH_WAY; i <= BLOCKS_EACH_WAY; i++) {
            String name = STREET_NAMES.get(Math.floorMod(i, STREET_NAMES.size()));
            Geometry street = segment(i, -BLOCKS_EACH_WAY, i, BLOCKS_EACH_WAY);
            Geometry lane = segment(-BLOCKS_EACH_WAY, i, BLOCKS_EACH_WAY, i);
            addStreet("minor", name + " Street", 11, place.transform(street).intersection(district));
            addStreet("minor", name + " Lane", 11, place.transform(lane).intersection(district));
            for (int j = -BLOCKS_EACH_WAY; j < BLOCKS_EACH_WAY; j++) {
                Geometry block = place.transform(SHAPES.toGeometry(new Envelope(i, i + 1, j, j + 1)));
                if (free.containsProperly(block)) addBlock(block, place, i, j);
            }
        }
    }

    private void addBlock(Geometry block, AffineTransformation place, int column, int row) {
        if (random.nextInt(14) == 0) {
            features.add(new Feature("landcover", "grass", "", 11, block));
            return;
        }
        for (int corner = 0; corner < 4; corner++) {
            double x = column + (corner < 2 ? 0.09 : 0.91);
            double y = row + (corner % 2 == 0 ? 0.09 : 0.91);
            Envelope walls = new Envelope(
                    x,
                    x + (column + 0.5 - x) * random.nextDouble(0.5, 0.95),
                    y,
                    y + (row + 0.5 - y) * random.nextDouble(0.5, 0.95));
            features.add(new Feature(
                    "building", "", "", VectorTileFile.MAX_ZOOM, place.transform(SHAPES.toGeometry(walls))));
        }
    }

    private void addStreet(String kind, String name, int minZoom, Geometry course) {
        if (course.isEmpty()) return;
        features.add(new Feature("transportation", kind, "", minZoom, course));
        if (!name.isEmpty()) {
            features.add(new Feature(
                    "transportation_name", kind, name, Math.min(minZoom + 2, VectorTileFile.MAX_ZOOM), course));
        }
    }

    private static Coordinate at(Position position) {
        return new Coordinate(Mercator.x(position.longitude()), Mercator.y(position.latitude()));
    }

    private static Geometry segment(double fromX, double fromY, double toX, double toY) {
        return new LineSegment(fromX, fromY, toX, toY).toGeometry(SHAPES);
    }

    private static Geometry line(List<Position> corners) {
        return SHAPES.createLineString(corners.stream().map(Town::at).toArray(Coordinate[]::new));
    }

    private static Geometry area(String degrees) {
        List<Position> corners = Road.positions(degrees);
        return SHAPES.createPolygon(IntStream.rangeClosed(0, corners.size())
                .mapToObj(i -> at(corners.get(i % corners.size())))
                .toArray(Coordinate[]::new));
    }
}
