package dataswitch.node.fuzz;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import dataswitch.node.decode.SdsFields;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.lip.LipHandler;
import dataswitch.protocol.location.LocationHandler;
import dataswitch.protocol.location.LocationReport;
import dataswitch.protocol.location.NmeaHandler;
import dataswitch.protocol.location.Reading;
import dataswitch.protocol.location.TrackingRecord;
import dataswitch.protocol.location.WeekRollover;
import java.time.Instant;
import java.util.OptionalInt;

/** Any input that a handler accepts must give one tracking record for each fix, which our tracking handler can read. */
final class LocationChecks {
    private static final Instant NOW = Instant.parse("2026-03-01T10:15:00Z");

    private LocationChecks() {}

    static void lip(Bytes input) {
        if (read(new LipHandler(), input)) LipHandler.asksForAck(input);
        TetraChecks.decode(() -> SdsFields.decode("0A" + input.toHex(), OptionalInt.empty()));
    }

    static void nmea(Bytes input) {
        read(new NmeaHandler(), input);
        TetraChecks.decode(() -> SdsFields.decode("03" + input.toHex(), OptionalInt.empty()));
    }

    static void tracking(Bytes input) {
        read(new TrackingRecord(), input);
    }

    private static boolean read(LocationHandler handler, Bytes input) {
        if (!(WeekRollover.correct(handler.read(input, NOW), NOW) instanceof Reading.Reports reports)) return false;
        for (LocationReport report : reports.all()) {
            assertDoesNotThrow(report.time()::toEpochMilli);
            TrackingRecord.write(report, "7034", "1").ifPresent(line -> {
                Reading again = new TrackingRecord().read(Bytes.utf8(line), NOW);
                assertEquals(
                        1,
                        assertInstanceOf(Reading.Reports.class, again, again::toString)
                                .all()
                                .size());
            });
        }
        return true;
    }
}
