package dataswitch.protocol.location;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Repair;
import dataswitch.protocol.lip.LipHandler;
import java.math.BigInteger;
import java.time.Instant;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reports that are not quite right. A ~ stands for the end of a line. */
class RepairsTest {
    private static final Instant NOW = Instant.parse("2026-03-01T00:10:00Z");
    private static final String SOUND = "$GPRMC,000900,A,0030,N,00030,E,10,5,010326*26";

    /** Returns each report's time, place and speed, and then the repairs. */
    private static String outcome(Reading reading) {
        if (reading instanceof Reading.Unreadable unreadable) return unreadable.cause();
        Reading.Reports reports = (Reading.Reports) WeekRollover.correct(reading, NOW);
        return Stream.concat(
                        reports.all().stream()
                                .map(report -> TrackingRecord.write(report, "7", "1")
                                        .map(line -> line.substring("7,1,".length(), line.length() - ",N".length()))
                                        .orElse("no fix")),
                        reports.repairs().stream().sorted().map(Repair::toString))
                .collect(Collectors.joining(" "));
    }

    private static String nmea(String text) {
        return outcome(
                new NmeaHandler().read(Bytes.utf8(text.replace("SOUND", SOUND).replace("~", "\r\n")), NOW));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "$GPGSV,1,1,01,05,40,q20,33*4D~SOUND",
                "SOUND~$GPGGA,000900,0031,N,00030,E,1*00",
                "$GPGGA,000930,0075,N,00030,E,1~SOUND",
                "$GPRMC,000930,A,0045,N,000SOUND",
                "$GPRMC,000930,A,0045,N,00045,E,1SOUND",
                "µb\1\6SOUND",
                "SOUNDµb\1\6",
                "OK~SOUND~+CREG: 1"
            })
    void damageBesideASoundSentenceIsSkipped(String telegram) {
        assertThat(nmea(telegram)).isEqualTo("20260301,000900,0.50000,0.50000,18.5 skipped-part");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\0SOUND\0\0",
                "$GPGSV,1,1,00SOUND$PMTK000*32!AIVDM,1,1,,A,1,0",
                "$BDRMC,000900,A,0030,N,00030,E,10,5,010326",
                "$gnrmc, 000900, a, 0030, n, 00030, e, 10, 5, 010326",
                "$GPRMC,000900,D,0030,N,00030,E,10,5,010326*",
                "$GPRMC,000900,A,0030,N,00030,E,10,5,010326*2",
                "$GNGNS,000900,0030,N,00030,E,AN,8,1,12,,,~$GPRMC,000900,A,,,,,10,5,010326~SOUND"
            })
    void otherSpellingsNeedNoRepair(String telegram) {
        assertThat(nmea(telegram)).isEqualTo("20260301,000900,0.50000,0.50000,18.5");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            000900,A,0030,N,00030,E,nan,5,010326  | 20260301,000900,0.50000,0.50000,0.0 skipped-part
            000900,A,0030,N,00030,E,-1,5,010326   | 20260301,000900,0.50000,0.50000,0.0 skipped-part
            000900,A,0030,N,00030,E,10,999,010326 | 20260301,000900,0.50000,0.50000,18.5 skipped-part
            000900,A,0030,N,00030,E,10,5,000000   | 20260301,000900,0.50000,0.50000,18.5 skipped-part
            000900,A,0030,N,00030,E,10,5,300226   | 20260301,000900,0.50000,0.50000,18.5 skipped-part
            000900,A,0030,N,00030,E,10,5,060180   | 20260301,000900,0.50000,0.50000,18.5 skipped-part
            250900,A,0030,N,00030,E,10,5,010326   | 20260301,001000,0.50000,0.50000,18.5 skipped-part
            000900,A,0030,N,00030,E,1             | 20260301,000900,0.50000,0.50000,0.0 skipped-part
            235960,A,0030,N,00030,E,10,5,280226   | 20260228,235959,0.50000,0.50000,18.5
            000900,A,0030,N,00030,E,10,5,160706   | 20260301,000900,0.50000,0.50000,18.5 corrected-date
            000900,A,0030,N,00030,E,10,5,140706   | 20260227,000900,0.50000,0.50000,18.5 corrected-date
            000900,A,0030,N,00030,E,10,5,301186   | 20260301,000900,0.50000,0.50000,18.5 corrected-date
            000900,A,0030,N,00030,E,10,5,230394   | 19940323,000900,0.50000,0.50000,18.5
            """)
    void anOddFieldCostsOnlyItself(String fields, String outcome) {
        assertThat(nmea("$GPRMC," + fields)).isEqualTo(outcome);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            $GPGSV,1,1,00~$GPRMC,000900,A,0031,N,00030,E,10,5,010326*26 | the checksum is wrong
            $GPGLL,9130,N,00030,E                | the position is not degrees, minutes and a hemisphere
            hello,world                          | this is not an NMEA sentence
            $GNGNS,000900,0030,N,00030,E,NN,0,,, | no fix
            $GPGGA,000900,0030,N,00030,E,00,0,,, | no fix
            """)
    void aPositionThatCannotBeTrustedIsNotUsed(String telegram, String outcome) {
        assertThat(nmea(telegram)).isEqualTo(outcome);
    }

    @Test
    void aDamagedTrackingRecordCostsOnlyItsLineUpToALimit() {
        String sound = "a,1,20060716,000900,1,1,0,N\n";
        assertThat(outcome(new TrackingRecord().read(Bytes.utf8(sound + "b,1,2026\n".repeat(1000)), NOW)))
                .isEqualTo("20260301,000900,1.00000,1.00000,0.0 skipped-part corrected-date");
        assertThat(outcome(new TrackingRecord().read(Bytes.utf8(sound + "b,1,2026\n".repeat(1001)), NOW)))
                .isEqualTo("a record has at least 8 fields");
    }

    /** The bits follow the position of a long report. Most start with no velocity, no ack request and a reason. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            000 0 0 10000001 11110 000100 1010      | 20260301,001000,22.50000,45.00000,0.0
            000 0 0 10000001 11111 111111 1         | 20260301,001000,22.50000,45.00000,0.0
            000 0 0 10000001 01100 001001 010100011 | 20260301,001000,22.50000,45.00000,0.0
            000 0 0 10000001 01100 001000 01010001  | no fix
            000 0 0 10000001 00001 111111 1         | 20260301,001000,22.50000,45.00000,0.0 skipped-part
            000 0 0 10000001 00001 000000 1111111   | 20260301,001000,22.50000,45.00000,0.0 skipped-part
            101 0001010 1                           | 20260301,001000,22.50000,45.00000,10.0 skipped-part
            ''                                      | 20260301,001000,22.50000,45.00000,0.0 skipped-part
            """)
    void nothingOddAfterALipPositionCostsIt(String rest, String outcome) {
        String bits = ("01 0011 00 0001" + " 001" + "0".repeat(22) + " 001" + "0".repeat(21) + rest).replace(" ", "");
        bits += "0".repeat(-bits.length() & 7);
        Bytes report = Bytes.wrap(new BigInteger(bits, 2).toByteArray());
        assertThat(outcome(new LipHandler().read(report, NOW))).isEqualTo(outcome);
        assertThat(LipHandler.asksForAck(report)).isFalse();
    }
}
