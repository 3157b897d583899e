package dataswitch.streams.tetra.sds;

import dataswitch.protocol.Position;
import dataswitch.protocol.lip.LipHandler;
import dataswitch.protocol.location.LocationHandler;
import dataswitch.protocol.location.NmeaHandler;
import dataswitch.protocol.location.Reading;
import dataswitch.protocol.tetra.Pi;
import dataswitch.protocol.tetra.SdsMessage;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Stream;

/** Where a radio or a repeater has said that it was, and when it was there. */
record ReportedPosition(Position position, Instant time) {
    private static final LocationHandler LIP = new LipHandler();
    private static final LocationHandler NMEA = new NmeaHandler();
    private static final Map<Integer, LocationHandler> BY_PI =
            Map.of(Pi.LIP, LIP, Pi.SIMPLE_LOCATION, NMEA, Pi.LOCATION, NMEA);

    /** Returns the positions in a LIP or NMEA message, and none for any other message. */
    static Stream<ReportedPosition> in(SdsMessage message, Instant arrived) {
        if (!(message instanceof SdsMessage.Data data)) return Stream.empty();
        LocationHandler handler = BY_PI.get(data.pi());
        if (handler == null || !(handler.read(data.payload(), arrived) instanceof Reading.Reports reports)) {
            return Stream.empty();
        }
        // A time in the future would keep all later reports out.
        return reports.all().stream()
                .flatMap(report -> report.fix().stream()
                        .map(fix -> new ReportedPosition(
                                fix.position(), report.time().isAfter(arrived) ? arrived : report.time())));
    }
}
