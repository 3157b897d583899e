package dataswitch.loadtest.cell;

import dataswitch.protocol.Position;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * Where each radio is. A radio drives, walks and is parked by turns, so that on average a given share drives and 15 %
 * walk. Time must not go back.
 */
final class Fleet {
    private static final double WALKING_SHARE = 0.15;
    private static final double WALK_S = 8 * 60;
    private static final double PARKING_S = 20 * 60;
    private static final double POSITION_NOISE_M = 5;
    private static final double SPEED_NOISE = 0.2;
    private static final double SURGE_S = 15 * 60;

    private enum Activity {
        DRIVING,
        WALKING,
        PARKED
    }

    /** What a radio's receiver gives. */
    record Measured(Drive.Offset place, int speedKmh, double headingDeg) {}

    private final List<Drive> drives;
    private final double meanDriveS;
    private final double drivingShare;
    private final List<Unit> units = new ArrayList<>();

    /** Each radio has its own random numbers, so that it moves the same way whatever the scheduler does. */
    Fleet(List<Drive> drives, double drivingShare, int radios, long seed) {
        this.drivingShare = drivingShare;
        this.drives = drives;
        this.meanDriveS = drives.stream().mapToDouble(Drive::lengthS).average().orElseThrow();
        SplittableRandom random = new SplittableRandom(~seed);
        for (int i = 0; i < radios; i++) units.add(new Unit(random.split()));
    }

    /** Every parked radio drives off, and goes on driving for a quarter of an hour. */
    void driveOff(double nowS) {
        for (Unit unit : units) {
            Drive.Offset place = unit.at(nowS);
            if (unit.activity != Activity.PARKED) continue;
            unit.drivesUntilS = nowS + SURGE_S;
            unit.start(Activity.DRIVING, place, nowS);
        }
    }

    Position position(int radio, double nowS) {
        return Drive.onEarth(units.get(radio).at(nowS));
    }

    boolean isDriving(int radio, double nowS) {
        units.get(radio).at(nowS);
        return units.get(radio).activity == Activity.DRIVING;
    }

    Measured measure(int radio, double nowS, RandomGenerator noise) {
        Unit unit = units.get(radio);
        Drive.Offset place = unit.at(nowS);
        Drive.Offset velocity = unit.way
                .at(nowS - unit.sinceS)
                .minus(unit.way.at(nowS - unit.sinceS - 1))
                .plus(gaussian(noise, SPEED_NOISE));
        return new Measured(
                place.plus(gaussian(noise, POSITION_NOISE_M)),
                (int) Math.min(1000, Math.round(3.6 * velocity.metres())),
                Math.toDegrees(Math.atan2(velocity.east(), velocity.north())) + 360);
    }

    private static Drive.Offset gaussian(RandomGenerator noise, double deviation) {
        return new Drive.Offset(noise.nextGaussian(0, deviation), noise.nextGaussian(0, deviation));
    }

    private final class Unit {
        private final RandomGenerator random;
        private Activity activity = Activity.PARKED;
        private Drive way = Drive.rest(1);
        private Drive.Offset origin = Drive.Offset.NONE;
        private double sinceS;
        private double drivesUntilS = Double.NEGATIVE_INFINITY;

        /** It has been on its way for hours, so the shares hold from the start. */
        Unit(RandomGenerator random) {
            this.random = random;
            start(Activity.PARKED, origin, -3 * 3600);
        }

        Drive.Offset at(double nowS) {
            while (nowS > sinceS + way.lengthS()) {
                double endS = sinceS + way.lengthS();
                start(
                        endS < drivesUntilS ? Activity.DRIVING : nextActivity(),
                        origin.plus(way.at(way.lengthS())),
                        endS);
            }
            return origin.plus(way.at(nowS - sinceS));
        }

        /** An activity that lasts longer must be chosen less often for the same share of the time. */
        private Activity nextActivity() {
            double driving = drivingShare / meanDriveS;
            double walking = WALKING_SHARE / WALK_S;
            double draw = random.nextDouble(driving + walking + (1 - drivingShare - WALKING_SHARE) / PARKING_S);
            return draw < driving ? Activity.DRIVING : draw < driving + walking ? Activity.WALKING : Activity.PARKED;
        }

        void start(Activity next, Drive.Offset place, double atS) {
            activity = next;
            origin = place;
            sinceS = atS;
            way = switch (next) {
                case DRIVING -> drives.get(random.nextInt(drives.size()));
                case WALKING -> Drive.walk(random, WALK_S * random.nextDouble(0.2, 1.65));
                case PARKED -> Drive.rest(1 + PARKING_S * random.nextExponential());
            };
        }
    }
}
