package dataswitch.protocol.location;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.lip.LipControl;
import dataswitch.protocol.lip.LipHandler;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TimeZone;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HandlersTest {
    private static final Instant NOW = Instant.parse("2026-03-01T00:10:00Z");
    private static final List<LocationHandler> HANDLERS =
            List.of(new LipHandler(), new NmeaHandler(), new TrackingRecord());

    private static List<LocationReport> reports(String handler, String input) {
        return ((Reading.Reports) read(handler, input)).all();
    }

    private static Reading read(String handler, String input) {
        return HANDLERS.stream()
                .filter(it -> it.name().equals(handler))
                .findAny()
                .orElseThrow()
                .read(handler.equals("lip") ? Bytes.hex(input) : Bytes.utf8(input.replace("~", "\r\n")), NOW);
    }

    private static String records(String handler, String input) {
        return reports(handler, input).stream()
                .flatMap(report -> TrackingRecord.write(report, "7", "1").stream())
                .collect(joining(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            lip      | 0060D4826F5DF1574820                 | 7,1,20260301,001000,54.78811,8.51046,49.0,N
            lip      | 1134AFEA135097FFE810                 | 7,1,20260301,000955,46.69758,27.13071,0.0,N
            lip      | 4E73DDA8421E1D2969DF8081             | 7,1,20260214,152942,52.95131,11.91168,0.0,N
            lip      | 4EEA7B69012C39C9748BA1DA0200         | 7,1,20260129,095926,53.18581,6.59675,0.0,N
            lip      | 30000000000007FFE810                 | ''
            lip      | 4C0040B08C80                         | ''
            lip      | 5000                                 | ''
            nmea     | GPGLL,3355.500,S,01825.500,W,235959  | 7,1,20260228,235959,-33.92500,-18.42500,0.0,N
            nmea     | $GNRMC,000900.5,A,0030,N,00030,E,10,,010326 | 7,1,20260301,000900,0.50000,0.50000,18.5,N
            nmea     | $GPGGA,000900,0030,N,00030,E,1~$GPGSV,1~GPRMC,000900,A,0030,N,00030,E,1,,010326 \
                     | 7,1,20260301,000900,0.50000,0.50000,1.9,N
            nmea     | $GPRMC,000900,V,0030,N,00030,E,,,    | ''
            nmea     | $GPGGA,,,,,,0,00,,,M,,M,,*66         | ''
            tracking | V 1,4,20260301,000900,-0.000001,+18.425,3,t,a,,b~ \
                     | V 1,4,20260301,000900,0.00000,18.42500,3.0,T,a,,b
            tracking | a,1,20260301,000900,0.00000,0.00000,0.0,F | ''
            """)
    void aReportBecomesItsRecordInAnyLocaleAndZone(String handler, String input, String record) {
        Locale locale = Locale.getDefault();
        TimeZone zone = TimeZone.getDefault();
        try {
            for (String tag : List.of("de-DE", "ar-EG", "th-TH-u-ca-buddhist-nu-thai")) {
                Locale.setDefault(Locale.forLanguageTag(tag));
                TimeZone.setDefault(TimeZone.getTimeZone("Pacific/Chatham"));
                assertThat(records(handler, input)).isEqualTo(record);
            }
        } finally {
            Locale.setDefault(locale);
            TimeZone.setDefault(zone);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            lip      | 0060D4                               | cut short
            lip      | 80                                   | reserved
            nmea     | $GPGLL,3355.5,S,01825.5,W*00         | checksum
            nmea     | $GPGLL,3375.5,S,01825.5,W            | degrees, minutes
            nmea     | hello                                | not an NMEA sentence
            tracking | a,1,20260230,000900,1,1,0,N          | date
            tracking | a,1,20260301,000900,NaN,1,0,N        | latitude is not a number
            tracking | a,1,20260301,000900,91,1,0,N         | latitude runs to 90
            tracking | a,1,20260301,000900,1,1,-1,N         | speed
            tracking | ,1,20260301,000900,1,1,0,N           | identifier
            tracking | a,1,20260301                         | 8 fields
            """)
    void badInputGetsItsCause(String handler, String input, String cause) {
        assertThat(((Reading.Unreadable) read(handler, input)).cause()).contains(cause);
    }

    @Test
    void anEmergencyWithoutAFixKeepsItsReason() {
        assertThat(reports("lip", "30000000000007FFE020"))
                .containsExactly(LocationReport.of(NOW, Optional.empty(), Reason.EMERGENCY));
    }

    @ParameterizedTest
    @CsvSource({
        "0060D4826F5DF1574820, 20",
        "4D8C2468ADECF13450E8104400, 26.8",
        "4D9C2468ADECF1340E58D11000, 2.0",
        "4DA42468ADECF13400C9FFFE41918440, 131070",
        "4DA82468ADECF1354440, 200000"
    })
    void eachShapeBecomesTheCircleAroundIt(String report, double radiusM) {
        assertThat(reports("lip", report).get(0).fix().orElseThrow().radiusM()).hasValueCloseTo(radiusM, within(0.1));
    }

    @Test
    void noDamageToAReportMakesAHandlerThrow() {
        List<Bytes> samples = List.of(
                Bytes.hex("4E7B7132048C01AB403DA49C0025AC7D2A51800800C414308008B8201E4A20"),
                Bytes.utf8("GNRMC,000900.5,A,0030,N,00030,E,10,5,010326"),
                Bytes.utf8("a,1,20260301,000900,1.5,1.5,0,N,x"));
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 30_000; i++) {
            byte[] bytes = samples.get(i % 3).toArray();
            for (int k = 0; k < 2; k++) bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
            Bytes damaged = Bytes.wrap(bytes).slice(0, Math.min(bytes.length, random.nextInt(3 * bytes.length)));
            assertThat(HANDLERS.get(i % 3).read(damaged, NOW))
                    .as(damaged.toHex())
                    .isNotNull();
        }
    }

    @Test
    void controlMessagesHaveTheirBits() {
        assertThat(Stream.of(
                                LipControl.reportNow(),
                                LipControl.reportEvery(30),
                                LipControl.reportEvery(61),
                                LipControl.stopReporting(),
                                LipControl.acknowledgeReport())
                        .map(Bytes::toHex))
                .containsExactly("4580", "58E6840C00", "58E6840C10", "5CA13810", "5000");
        assertThat(IntStream.of(19, 20, 39, 40, 93, 94, 127).map(code -> LipControl.intervalS(code) / 60))
                .containsExactly(10, 11, 30, 40, 570, 600, 1590);
    }
}
