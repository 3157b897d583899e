package example;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import dataswitch.protocol.location.Fix;
import dataswitch.protocol.location.Ignition;
import dataswitch.protocol.location.LocationHandler;
import dataswitch.protocol.location.LocationReport;
import dataswitch.protocol.location.Reading;
import dataswitch.protocol.location.Reason;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * Reads a report format that was made up for this example. A report has 15 bytes, and numbers are big-endian:
 *
 * <pre>
 * 0   flags: 1 has a fix, 2 ignition on, 4 panic button
 * 1   seconds since 1970, 4 bytes
 * 5   latitude in millionths of a degree, 4 bytes, signed
 * 9   longitude in millionths of a degree, 4 bytes, signed
 * 13  speed in km/h
 * 14  fuel in percent
 * </pre>
 */
public final class CompactHandler implements LocationHandler {
    private static final int SIZE = 15;

    @Override
    public String name() {
        return "compact";
    }

    @Override
    public Reading read(Bytes telegram, Instant arrived) {
        if (telegram.size() != SIZE) return new Reading.Unreadable("a report has " + SIZE + " bytes");
        int flags = telegram.at(0);
        double latitude = telegram.number(5, 4) / 1e6;
        double longitude = telegram.number(9, 4) / 1e6;
        if (Math.abs(latitude) > 90 || Math.abs(longitude) > 180) return new Reading.Unreadable("no such place");
        Fix fix = Fix.at(new Position(latitude, longitude)).withSpeedKmh(telegram.at(13));
        return Reading.of(new LocationReport(
                Instant.ofEpochSecond(Integer.toUnsignedLong(telegram.number(1, 4))),
                (flags & 1) != 0 ? Optional.of(fix) : Optional.empty(),
                (flags & 4) != 0 ? Reason.EMERGENCY : Reason.INTERVAL,
                (flags & 2) != 0 ? Ignition.ON : Ignition.OFF,
                Optional.empty(),
                Optional.empty(),
                List.of(String.valueOf(telegram.at(14)))));
    }
}
