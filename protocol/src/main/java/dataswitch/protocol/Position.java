package dataswitch.protocol;

/** A place on the earth, in degrees of WGS 84. */
public record Position(double latitude, double longitude) {
    private static final double EARTH_RADIUS_M = 6_371_008.8;

    public Position {
        if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180)) {
            throw new IllegalArgumentException("latitude runs to 90 degrees and longitude to 180");
        }
    }

    /** Returns the great-circle distance, by the haversine formula. */
    public double metresTo(Position other) {
        double north = Math.sin(Math.toRadians(other.latitude - latitude) / 2);
        double east = Math.sin(Math.toRadians(other.longitude - longitude) / 2);
        double shrink = Math.cos(Math.toRadians(latitude)) * Math.cos(Math.toRadians(other.latitude));
        return 2 * EARTH_RADIUS_M * Math.asin(Math.min(1, Math.sqrt(north * north + shrink * east * east)));
    }

    /** Returns the place at this distance along a great circle. The heading is clockwise from north. */
    public Position moved(double metres, double headingDeg) {
        double arc = metres / EARTH_RADIUS_M;
        double heading = Math.toRadians(headingDeg);
        double from = Math.toRadians(latitude);
        double sinTo = Math.sin(from) * Math.cos(arc) + Math.cos(from) * Math.sin(arc) * Math.cos(heading);
        double east =
                Math.atan2(Math.sin(heading) * Math.sin(arc) * Math.cos(from), Math.cos(arc) - Math.sin(from) * sinTo);
        return new Position(
                Math.toDegrees(Math.asin(Math.max(-1, Math.min(1, sinTo)))),
                Math.IEEEremainder(longitude + Math.toDegrees(east), 360));
    }

    /** Whether this is exactly 0, 0, which units send when they have no fix. */
    public boolean isNullIsland() {
        return latitude == 0 && longitude == 0;
    }
}
