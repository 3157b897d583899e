package dataswitch.node.map;

import java.util.List;
import java.util.stream.Stream;

/** An area between two latitudes and two longitudes. */
public record Box(double south, double west, double north, double east) {
    public static final Box WORLD = new Box(-90, -180, 90, 180);
    public static final Box NOTHING = new Box(90, 180, -90, -180);

    /** Reads south,west,north,east. */
    public static Box parse(String text) {
        if (!text.matches("-?\\d{1,4}(\\.\\d+)?(,-?\\d{1,4}(\\.\\d+)?){3}")) {
            throw new IllegalArgumentException("must be south,west,north,east in degrees");
        }
        double[] edges =
                Stream.of(text.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
        return new Box(edges[0], edges[1], edges[2], edges[3]);
    }

    /** A map that has been dragged round the world has longitudes beyond 180. */
    public boolean contains(List<Double> point) {
        double eastOfEdge = point.get(1) - west;
        return point.get(0) >= south
                && point.get(0) <= north
                && eastOfEdge - 360 * Math.floor(eastOfEdge / 360) <= east - west;
    }

    Box with(List<Double> point) {
        return new Box(
                Math.min(south, point.get(0)),
                Math.min(west, point.get(1)),
                Math.max(north, point.get(0)),
                Math.max(east, point.get(1)));
    }

    /** The south-west and the north-east corner, or nothing. */
    public List<List<Double>> corners() {
        return south > north ? List.of() : List.of(List.of(south, west), List.of(north, east));
    }
}
