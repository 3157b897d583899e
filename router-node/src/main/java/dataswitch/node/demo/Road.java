package dataswitch.node.demo;

import dataswitch.protocol.Position;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A main road of the demo's {@link Town}, along which vehicles drive back and forth. */
record Road(String name, List<Position> corners) {
    static final List<Road> IN_THE_CITY = List.of(
            of("Beach Road", """
            -33.9215 18.4290, -33.9170 18.4225, -33.9085 18.4130, -33.9075 18.4000, -33.9170 18.3860, -33.9280 18.3780,
            -33.9520 18.3770"""),
            of(
                    "Mountain Road",
                    "-33.9160 18.4290, -33.9245 18.4215, -33.9300 18.4115, -33.9395 18.4060, -33.9440 18.3950"),
            of("Main Road", "-33.9230 18.4240, -33.9275 18.4380, -33.9290 18.4560, -33.9390 18.4690, -33.9480 18.4740"),
            of(
                    "North Highway",
                    "-33.9200 18.4330, -33.9210 18.4580, -33.9150 18.4820, -33.8980 18.5050, -33.8880 18.5200"),
            of("Marine Drive", "-33.9200 18.4620, -33.9050 18.4760, -33.8850 18.4910, -33.8620 18.4990"),
            of(
                    "Ridge Parkway",
                    "-33.9290 18.4230, -33.9360 18.4350, -33.9395 18.4560, -33.9450 18.4780, -33.9470 18.5000"),
            of("Harbour Road", "-33.9030 18.4200, -33.9100 18.4240, -33.9165 18.4330, -33.9190 18.4480"),
            of("Market Road", "-33.9290 18.4600, -33.9235 18.4850, -33.9170 18.5150"));
    static final List<Road> FURTHER_OUT = List.of(
            of("East Highway", "-33.8870 18.5400, -33.8870 18.5900, -33.8860 18.6300, -33.8700 18.6750"),
            of("Belfry Road", "-33.9120 18.5450, -33.9050 18.5900, -33.9020 18.6290, -33.9200 18.6700"),
            of("Vineyard Road", "-33.9700 18.4680, -34.0020 18.4680, -34.0400 18.4650, -34.0750 18.4600"),
            of("Lake Parkway", "-33.9800 18.4950, -34.0100 18.4850, -34.0600 18.4850"),
            of("Airport Highway", "-33.9850 18.5850, -34.0050 18.6200, -34.0180 18.6650"),
            of("Dune Road", "-34.0050 18.6100, -34.0300 18.5900, -34.0500 18.6180, -34.0650 18.6100"));

    private static Road of(String name, String degrees) {
        return new Road(name, positions(degrees));
    }

    /** Reads pairs of latitude and longitude, with commas between the pairs. */
    static List<Position> positions(String degrees) {
        return Stream.of(degrees.split(",", -1))
                .map(pair -> pair.strip().split(" ", -1))
                .map(pair -> new Position(Double.parseDouble(pair[0]), Double.parseDouble(pair[1])))
                .toList();
    }

    /** In degrees from north. */
    double headingAfter(double metres) {
        Position from = after(metres);
        Position to = after(metres + 1);
        double east = (to.longitude() - from.longitude()) * Math.cos(Math.toRadians(from.latitude()));
        return (Math.toDegrees(Math.atan2(east, to.latitude() - from.latitude())) + 360) % 360;
    }

    Position after(double metres) {
        double length =
                IntStream.range(1, corners.size()).mapToDouble(this::leg).sum();
        double left = length - Math.abs(metres % (2 * length) - length);
        int next = 1;
        for (; next < corners.size() - 1 && left > leg(next); next++) left -= leg(next);
        double share = left / leg(next);
        Position from = corners.get(next - 1);
        Position to = corners.get(next);
        return new Position(
                from.latitude() + share * (to.latitude() - from.latitude()),
                from.longitude() + share * (to.longitude() - from.longitude()));
    }

    private double leg(int end) {
        return corners.get(end - 1).metresTo(corners.get(end));
    }
}
