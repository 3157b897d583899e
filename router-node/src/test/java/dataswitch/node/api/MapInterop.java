package dataswitch.node.api;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.cell.LipRadio;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.rig.Browser;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithTetra;
import dataswitch.protocol.Position;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The console's map in a real browser. */
@Timeout(180)
class MapInterop extends WithTetra {
    private static final String MARKUP = "<script>window.ran=1</script><img src=x onerror=window.ran=1>";
    private static Browser browser;

    @BeforeAll
    static void startBrowser() {
        browser = new Browser();
    }

    @AfterAll
    static void stopBrowser() {
        browser.close();
    }

    @BeforeEach
    void leaveTheLastPage() {
        browser.open("about:blank");
        browser.errors();
    }

    private static void open(String page) {
        browser.open("http://127.0.0.1:" + rig.adminPort() + "/#" + rig.fill(page));
    }

    @Test
    void markupInANameStaysText() throws IOException {
        Files.writeString(rig.file().resolveSibling("fleet.csv"), "issi,name\n7001," + MARKUP + "\n");
        Air air = tetra.air(null);
        tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
        tetra.configure(tetra.pei("radio", "") + """
                directory = fleet.csv
                admin.map { tiles = "http://127.0.0.1:$D/{z}/{x}/{y}.png", attribution = "%s" }
                """.formatted(MARKUP), "pi = 10, handler = lip");
        open("overview");
        browser.expectInPanel("Links", "up");
        air.send(
                "7001",
                "1000",
                AirMessage.TYPE_4,
                "0A"
                        + LipRadio.shortReport(new Position(-34, 18), LipRadio.EMERGENCY)
                                .toHex());

        // Nothing answers at the tile server.
        open("map");
        browser.expect(".leaflet-tooltip", "Emergency: " + MARKUP);
        browser.expect(".leaflet-control-attribution", MARKUP);
        assertThat(browser.value("document.querySelectorAll('main script, main img[src=x]').length + ' ' + window.ran"))
                .isEqualTo("0 undefined");
        Rig.eventually(() -> assertThat(browser.errors())
                .anyMatch(error -> error.contains(".png") && error.contains("CONNECTION_REFUSED")));
    }
}
