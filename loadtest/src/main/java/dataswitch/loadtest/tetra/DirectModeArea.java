package dataswitch.loadtest.tetra;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;

/**
 * Decides which radios are in range in direct mode. All places are on a flat plane, and all radios have the same range.
 * A radio without a place is at the origin.
 */
public final class DirectModeArea {
    /** Metres east and north. */
    public record Place(double east, double north) {
        /** Parses {@code 800,-200}, or throws {@link IllegalArgumentException}. */
        public static Place parse(String text) {
            if (!text.matches("-?\\d{1,9}, ?-?\\d{1,9}")) {
                throw new IllegalArgumentException("a place is metres east and north, such as 800,-200");
            }
            int comma = text.indexOf(',');
            return new Place(
                    Double.parseDouble(text.substring(0, comma)), Double.parseDouble(text.substring(comma + 1)));
        }
    }

    private static final Place ORIGIN = new Place(0, 0);

    private final double rangeMetres;
    private final Map<Integer, Place> repeaters = new ConcurrentSkipListMap<>();
    private final Map<String, Place> radios = new ConcurrentHashMap<>();

    public DirectModeArea(double rangeMetres) {
        this.rangeMetres = rangeMetres;
    }

    public void addRepeater(int address, Place place) {
        repeaters.put(address, place);
    }

    public void move(String radio, Place place) {
        radios.put(radio, place);
    }

    boolean connects(String from, String to, int repeater) {
        Place start = radios.getOrDefault(from, ORIGIN);
        Place end = radios.getOrDefault(to, ORIGIN);
        if (repeater == AirMessage.DIRECT) return isInRange(start, end);
        Place via = repeaters.get(repeater);
        return via != null && isInRange(start, via) && isInRange(via, end);
    }

    /** Returns the path that a handset's user would choose: direct if that works, or else a repeater that works. */
    int workingPath(String from, String to) {
        return Stream.concat(Stream.of(AirMessage.DIRECT), repeaters.keySet().stream())
                .filter(path -> connects(from, to, path))
                .findFirst()
                .orElse(AirMessage.DIRECT);
    }

    private boolean isInRange(Place one, Place other) {
        return Math.hypot(one.east - other.east, one.north - other.north) <= rangeMetres;
    }
}
