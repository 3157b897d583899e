package dataswitch.loadtest.cell;

import dataswitch.protocol.Position;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** One trip of a vehicle. Places are in metres east and north of where it starts. */
public final class Drive {
    /** A place, or the way from one place to another. */
    record Offset(double east, double north) {
        static final Offset NONE = new Offset(0, 0);

        Offset plus(Offset other) {
            return new Offset(east + other.east, north + other.north);
        }

        Offset minus(Offset other) {
            return new Offset(east - other.east, north - other.north);
        }

        double metres() {
            return Math.sqrt(east * east + north * north);
        }
    }

    /** A recorded place, and its time from any origin. */
    public record Waypoint(double second, Position position) {}

    private static final double METRES_PER_DEGREE = 111_195;

    private final double[] seconds;
    private final Offset[] places;

    private Drive(List<Double> seconds, List<Offset> places) {
        this.seconds = seconds.stream().mapToDouble(it -> it - seconds.get(0)).toArray();
        this.places = places.toArray(Offset[]::new);
    }

    /** The waypoints must be in the order of their times. The vehicle goes straight from each to the next. */
    public static Drive through(List<Waypoint> waypoints) {
        Position start = waypoints.get(0).position;
        double shrink = Math.cos(Math.toRadians(start.latitude()));
        return new Drive(
                waypoints.stream().map(Waypoint::second).toList(),
                waypoints.stream()
                        .map(it -> new Offset(
                                Math.IEEEremainder(it.position.longitude() - start.longitude(), 360)
                                        * METRES_PER_DEGREE
                                        * shrink,
                                (it.position.latitude() - start.latitude()) * METRES_PER_DEGREE))
                        .toList());
    }

    /** Makes up drives through a grid of streets at 20 to 50 km/h, with turns and red lights. */
    public static List<Drive> madeUp() {
        RandomGenerator random = new SplittableRandom(0);
        return Stream.generate(() -> wander(random, 8 * 60, 5.5, 14, 200))
                .limit(200)
                .toList();
    }

    static Drive walk(RandomGenerator random, double lengthS) {
        return wander(random, lengthS, 1.1, 1.6, 80);
    }

    static Drive rest(double lengthS) {
        return new Drive(List.of(0.0, lengthS), List.of(Offset.NONE, Offset.NONE));
    }

    private static Drive wander(RandomGenerator random, double lengthS, double slowest, double fastest, double blockM) {
        List<Double> seconds = new ArrayList<>(List.of(0.0));
        List<Offset> places = new ArrayList<>(List.of(Offset.NONE));
        double heading = random.nextDouble(2 * Math.PI);
        Offset place = Offset.NONE;
        for (double second = 0; second < lengthS; ) {
            double metres = blockM * random.nextDouble(0.5, 1.5);
            place = place.plus(new Offset(metres * Math.sin(heading), metres * Math.cos(heading)));
            second += metres / random.nextDouble(slowest, fastest);
            seconds.add(second);
            places.add(place);
            second += random.nextInt(3) == 0 ? random.nextDouble(5, 40) : 0.001;
            seconds.add(second);
            places.add(place);
            if (random.nextInt(4) == 0) heading += random.nextBoolean() ? Math.PI / 2 : -Math.PI / 2;
        }
        return new Drive(seconds, places);
    }

    public double lengthS() {
        return seconds[seconds.length - 1];
    }

    Offset at(double second) {
        int found = Arrays.binarySearch(seconds, Math.max(0, Math.min(second, lengthS())));
        if (found >= 0) return places[found];
        int next = -found - 1;
        double part = (second - seconds[next - 1]) / (seconds[next] - seconds[next - 1]);
        Offset way = places[next].minus(places[next - 1]);
        return places[next - 1].plus(new Offset(part * way.east, part * way.north));
    }

    /** Places the simulated plane on the earth. At the equator, a degree is as long in both directions. */
    static Position onEarth(Offset place) {
        return new Position(place.north / METRES_PER_DEGREE, 30 + place.east / METRES_PER_DEGREE);
    }
}
