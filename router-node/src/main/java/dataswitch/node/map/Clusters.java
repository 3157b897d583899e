package dataswitch.node.map;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Joins the units of each crowded square into a cluster. The squares are fixed to the world, and not to the view or to
 * the units. So neither panning nor a report elsewhere changes a cluster.
 */
public final class Clusters {
    private static final int SQUARE_PIXELS = 64;
    private static final int WORLD_PIXELS_AT_ZOOM_0 = 256;
    private static final int MAX_ALONE = 4;

    /** Enough for a screen of 3,840 by 2,160 pixels, with a margin. A larger view gets larger squares. */
    private static final int MAX_SQUARES = 4096;

    /** A cluster stays this share of its square from the edges, so that two clusters never overlap. */
    private static final double INSET = 0.35;

    private static final long FRESH_S = 120;
    private static final long OLD_S = 900;

    /** {@code fresh} and {@code old} count the members by the age of their fixes. */
    public record Cluster(String key, List<Double> at, List<List<Double>> bounds, int count, int fresh, int old) {}

    private final double squaresAcross;
    private final Box area;
    private final Map<Long, Square> squares = new HashMap<>();

    private final class Square {
        final long column;
        final long row;
        final List<Dot> first = new ArrayList<>();
        Box bounds = Box.NOTHING;
        double sumX;
        double sumY;
        int count;
        int fresh;
        int old;

        Square(long column, long row) {
            this.column = column;
            this.row = row;
        }

        Cluster cluster() {
            return new Cluster(
                    (long) squaresAcross + "/" + column + "/" + row,
                    Dot.point(Mercator.latitude(middle(row, sumY)), Mercator.longitude(middle(column, sumX))),
                    bounds.corners(),
                    count,
                    fresh,
                    old);
        }

        private double middle(long edge, double sum) {
            return (edge + Math.max(INSET, Math.min(1 - INSET, sum / count - edge))) / squaresAcross;
        }
    }

    public Clusters(Box view, int zoom) {
        double west = Mercator.x(view.west());
        double east = Mercator.x(view.east());
        double north = Mercator.y(view.north());
        double south = Mercator.y(view.south());
        double across = Math.scalb((double) WORLD_PIXELS_AT_ZOOM_0 / SQUARE_PIXELS, zoom);
        while (((east - west) * across + 2) * ((south - north) * across + 2) > MAX_SQUARES) across /= 2;
        squaresAcross = across;
        // A square at the view's edge is counted whole.
        area = new Box(
                Mercator.latitude(Math.ceil(south * across) / across),
                Mercator.longitude(Math.floor(west * across) / across),
                Mercator.latitude(Math.floor(north * across) / across),
                Mercator.longitude(Math.ceil(east * across) / across));
    }

    /** Ignores a unit that is out of view or has no fix. */
    public void add(Dot dot) {
        List<Double> at = dot.at();
        if (at == null || !area.contains(at)) return;
        double x = Mercator.x(at.get(1)) * squaresAcross;
        double y = Mercator.y(at.get(0)) * squaresAcross;
        long column = (long) x;
        long row = (long) y;
        Square square = squares.computeIfAbsent(column * (long) squaresAcross + row, key -> new Square(column, row));
        if (++square.count <= MAX_ALONE) square.first.add(dot);
        square.bounds = square.bounds.with(at);
        square.sumX += x;
        square.sumY += y;
        long ageS = requireNonNull(dot.ageS());
        if (ageS < FRESH_S) square.fresh++;
        if (ageS >= OLD_S) square.old++;
    }

    /** The units that are in no cluster. */
    public List<Dot> alone() {
        return squares.values().stream()
                .filter(square -> square.count <= MAX_ALONE)
                .map(square -> square.first)
                .flatMap(Collection::stream)
                .toList();
    }

    public List<Cluster> clusters() {
        return squares.values().stream()
                .filter(square -> square.count > MAX_ALONE)
                .map(Square::cluster)
                .toList();
    }
}
