package dataswitch.config;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.config.read.SettingsReader;
import dataswitch.config.transport.tetra.SdsSettings;
import dataswitch.protocol.Bytes;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The warnings about cells, and what a telegram costs on a cell's downlink. */
class AirSettingsTest {
    @TempDir
    Path folder;

    private SwitchSettings read(String more) throws Exception {
        return read("router", more);
    }

    private SwitchSettings read(String link, String more) throws Exception {
        return SettingsReader.read(Files.writeString(folder.resolve("a.conf"), """
                dataswitch {
                  links.router { type = sdr, connect = "127.0.0.1:4176", issi = 1, pass-number = 1234, simple-pis = on }
                  links.radio { type = pei, device = none }
                  applications.fleet {
                    gateways.10 { service = sds, link = %s, subscribers = 7000-7999, handler = lip }
                    gateways.20 { service = sds, link = radio, subscribers = 7000-7999, pi = 20 }
                    gateways.130 { service = sds, link = radio, subscribers = 7000-7999 }
                    locations.track = [{ radios = 7000-7009, interval = 60s }]
                  }
                  %s
                }""".formatted(link, more)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "cells.a.radios = 7000-7008"})
    void aRouterWithRadiosInNoCellGetsAWarningWithTheCure(String cells) throws Exception {
        assertThat(read(cells).warnings())
                .singleElement()
                .asString()
                .contains("link router:", "one cell", "6.67", "define them in cells");
    }

    @ParameterizedTest
    @ValueSource(strings = {"cells.a.radios = 7000-7009", "cells.a { site = \"60, 18\", budget = 9.5 }"})
    void radiosThatHaveTheirCellsGetNoWarning(String cells) throws Exception {
        assertThat(read(cells).warnings()).isEmpty();
    }

    @Test
    void aBudgetPastThePeakGetsOneWarningForAllItsCells() throws Exception {
        assertThat(read("air.budget = 9.6, cells { a.site = \"1, 1\", b.radios = 2, c { radios = 3, budget = 5 } }")
                        .warnings())
                .singleElement()
                .asString()
                .contains("cells a, b: a budget of 9.6 is past the peak", "9.547", "Lower budget to 6.67");
        assertThat(read("radio", "air.budget = 20").warnings())
                .singleElement()
                .asString()
                .startsWith("cell link:radio: a budget of 20 is");
    }

    /** A slot holds 22 bytes after the headers of the air interface, and each further slot holds about 33. */
    @ParameterizedTest
    @CsvSource({
        "20, x, 21, 1",
        "20, x, 22, 2",
        "130, x, 18, 1",
        "130, x, 19, 2",
        "130, Ж, 10, 2",
        "130, x, 120, 5",
        "130, x, 1000, 38"
    })
    void aTelegramTakesTheSlotsOfAllItsPartsAndHeaders(int gateway, String letter, int count, int slots)
            throws Exception {
        SdsSettings sds = (SdsSettings) read("").gateways().get(gateway).transport();
        assertThat(sds.downlinkSlots(Bytes.utf8(letter.repeat(count)))).isEqualTo(slots);
    }
}
