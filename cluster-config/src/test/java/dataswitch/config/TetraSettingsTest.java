package dataswitch.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.config.read.SettingsReader;
import dataswitch.config.transport.tetra.SdsSettings;
import dataswitch.protocol.tetra.format.RawFormat;
import dataswitch.protocol.tetra.format.TextFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TetraSettingsTest {
    private static final String CLEAN = """
            dataswitch.links {
              radio { type = PEI, device = "/dev/ttyUSB0", dialect = etsi, min-gap = 1500ms }
              router { type = sdr, connect = "127.0.0.1:4176", issi = 48888, pass-number = 167897530 }
            }
            dataswitch.applications.fleet.gateways {
              131 { service = sds, link = radio, subscribers = ["7000-7999"] }
              130 { service = sds, link = [radio, router], subscribers = ["7000-7999"] }
            }
            """;

    @TempDir
    Path folder;

    @Test
    void thePiDefaultsToTheIdentifierAndDecidesTheFormat() throws Exception {
        SwitchSettings settings = SettingsReader.read(Files.writeString(folder.resolve("a.conf"), CLEAN));
        SdsSettings raw = (SdsSettings) settings.gateways().get(131).transport();
        assertThat(raw.pi()).isEqualTo(131);
        assertThat(raw.format()).isEqualTo(new RawFormat(140));
        assertThat(((SdsSettings) settings.gateways().get(130).transport()).format())
                .isInstanceOf(TextFormat.class);
        assertThat(settings.toString()).doesNotContain("167897530");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            link = radio   | link = raido                          | 6 | Did you mean "radio"?
            = etsi         | = esti                                | 2 | Did you mean "etsi"?
            min-gap        | startup = "AT\\rATZ", min-gap         | 2 | not one AT command
            = etsi         | = dimetra, direct-mode {}             | 2 | has no direct-mode
            min-gap        | direct-mode.position = "59,4 17,9", min-gap | 2 | two numbers with decimal points
            min-gap        | direct-mode.radios.1.path = 3, min-gap | 2 | no such repeater
            167897530      | 99167897530                           | 3 | pass-number is not a number of 32 bits
            131 {          | 131 { pi = 130,                       | 6 | would take the same messages
            131 {          | 1310 {                                | 6 | has no pi
            130 {          | 130 { pi = 2,                         | 7 | is not public
            130 {          | 130 { validity = 1h,                  | 7 | router-validity-code
            131 {          | 131 { validity = 13d,                 | 6 | 12 days
            131 {          | 131 { pi = 10, request-reports = both, | 6 | it needs SDS-TL
            131 {          | 131 { sds-type = 1, source-header = on, | 6 | no room for a header
            131 {          | 131 { sds-type = status, statuses.0x7E00 = x, | 6 | is not a status
            131 {          | 131 { call-out.alert = "0D {n:4}",    | 6 | do not make whole bytes
            131 {          | 131 { reports-to = "7001 130",        | 6 | further reports
            131 {          | 131 { groups = "9000-900",            | 6 | ends before it starts
            """)
    void aFaultIsNamedOnceWithItsLine(String clean, String faulty, int line, String words) throws IOException {
        Path file = Files.writeString(folder.resolve("a.conf"), CLEAN.replace(clean, faulty));
        assertThatThrownBy(() -> SettingsReader.read(file))
                .satisfies(refusal -> assertThat(refusal.getMessage())
                        .startsWith(file + ":" + line + ": ")
                        .contains(words)
                        .doesNotContain("167897530", "\n"));
    }
}
