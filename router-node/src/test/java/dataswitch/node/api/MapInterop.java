package dataswitch.node.api;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.cell.LipRadio;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.MapFiles;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithBrowser;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The console's map in a real browser. */
class MapInterop extends WithBrowser {
    private static final String CHOSEN = "Chosen radio";
    private static final String ROOT = "document.documentElement";
    private static final String TILES = ".leaflet-tile-pane canvas.leaflet-tile-loaded";

    private static void await(String expression) {
        browser.expectValue("Boolean(" + expression + ")", "true");
    }

    private static String box(String selector) {
        return "document.querySelector(`" + selector + "`)?.getBoundingClientRect()";
    }

    /** Waits until the element is wholly inside the other, and wholly on the screen. */
    private static void awaitInside(String inner, String outer) {
        await(("((a, b) => a?.width > 0 && a.left >= b.left && a.right <= b.right && a.top >= b.top"
                        + " && a.bottom <= Math.min(b.bottom, innerHeight))(%s, %s)")
                .formatted(box(inner), box(outer)));
    }

    /** Clicks this far right of the middle of the element. */
    private static void clickNear(String selector, int pixels) {
        await(box(selector));
        String[] middle = browser.value(
                        "(it => Math.round(it.x + it.width / 2) + ' ' + Math.round(it.y + it.height / 2))("
                                + box(selector) + ")")
                .split(" ", -1);
        browser.clickAt(Integer.parseInt(middle[0]) + pixels, Integer.parseInt(middle[1]));
    }

    /** Waits until a canvas has a pixel of this colour, which is #rrggbb or a variable of the theme. */
    private static void awaitPainted(String canvases, String colour) {
        await("""
                (hex => [...document.querySelectorAll('%s')].some(canvas =>
                  new Uint32Array(canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.buffer)
                    .includes(parseInt('ff' + hex.match(/\\w\\w/g).reverse().join(''), 16))))
                (getComputedStyle(document.body).getPropertyValue('%s') || '%2$s')""".formatted(canvases, colour));
    }

    @Test
    void theDemoDrawsItsTownInBothThemesAndFitsTheWindow(@TempDir Path folder) throws IOException {
        LaunchedProcess demo = rig.own(LaunchedProcess.dataswitch(folder, "demo"));
        demo.awaitOutput("In another terminal");
        String console = demo.output().replaceFirst("(?s).*The console is at (\\S+).*", "$1");
        browser.open(console + "#map");
        browser.expect("#chart-of-radios", "Emergency, ", "A made-up town");
        for (int width : List.of(1400, 360)) {
            browser.resize(width);
            for (String theme : List.of("first", "second")) {
                browser.open(console + "#map?view=-33.93,18.45,12");
                browser.expect("#chart-of-radios", "Harbour");
                awaitPainted(TILES, "--map-water");
                awaitPainted("canvas.names", "--map-name");
                browser.expectAccessible();
                browser.screenshot("map-" + width + "-" + theme);

                browser.open(console + "#map?radio=2003&view=-33.93,18.45,16");
                browser.expectInPanel(CHOSEN, "Patrol 3", "km/h", "Estimate for now: within", "Track: ");
                awaitInside(".chosen-ring", "#chart-of-radios");
                awaitInside(".map-chosen", "body");
                awaitPainted(TILES, "--map-building");
                await("(it => it.scrollHeight <= innerHeight && it.scrollWidth <= innerWidth)(" + ROOT + ")");
                browser.expectAccessible();
                browser.screenshot("map-radio-" + width + "-" + theme);
                browser.click("#theme");
                browser.expectInPanel(CHOSEN, "Patrol 3");
            }
        }
        await("performance.getEntriesByType('resource').every(it => it.name.startsWith(location.origin))");
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void eachKindOfTileFileAndALayerAreDrawnWithATokenAndFollowAReload() throws IOException, SQLException {
        Path folder = rig.file().getParent();
        MapFiles.pmTiles(folder.resolve("protomaps"), MapFiles.MVT, MapFiles.area("landuse", "kind", "park"));
        MapFiles.mbTiles(folder.resolve("openmaptiles"), MapFiles.area("water", "class", "lake"));
        MapFiles.mbTiles(folder.resolve("shortbread"), MapFiles.area("land", "kind", "industrial"));
        MapFiles.pmTiles(folder.resolve("red"), MapFiles.PNG, MapFiles.png(0xcc1122));
        MapFiles.mbTiles(folder.resolve("blue"), MapFiles.png(0x1122cc));
        MapFiles.mbTiles(folder.resolve("damaged"), new byte[] {0x1a, 0x7f, 0x7f, 0x7f});
        MapFleet fleet = new MapFleet(rig, tetra);
        fleet.write("water.geojson", MapFiles.HYDRANTS);
        String settings = """
                admin { trust-loopback = off, tokens.wall.token = 0123456789abcdef
                  map { tiles = %s, layers.Water { file = water.geojson, colour = "#00aa55" } } }""";
        try {
            fleet.configure(settings.formatted("damaged"));
            open("map?view=50,10,9");
            browser.expect("main", "Sign in");
            browser.type("0123456789abcdef", Keys.ENTER);
            browser.expect(".map-troubles", "tile 1/1/0 is damaged");
            Map.of(
                            "protomaps",
                            "--map-green",
                            "openmaptiles",
                            "--map-water",
                            "shortbread",
                            "--map-site",
                            "red",
                            "#cc1122",
                            "blue",
                            "#1122cc")
                    .forEach((file, colour) -> {
                        fleet.configure(settings.formatted(file));
                        awaitPainted(TILES, colour);
                    });
            browser.expect(".leaflet-control-attribution", "© Kärtchen");
            awaitPainted(".leaflet-layers-pane canvas", "#00aa55");
            browser.click(".layers input");
            browser.reload();
            await("document.querySelector('.layers input')?.checked === false");
        } finally {
            browser.value("sessionStorage.clear()");
            fleet.configure("");
        }
    }

    @Test
    void theChosenRadioIsFollowedAndItsAgeCountsOnWhenTheSwitchIsSilent() throws IOException {
        MapFleet fleet = new MapFleet(rig, tetra);
        fleet.lip("7003", 50, 10, LipRadio.INTERVAL);
        browser.resize(360);
        open("map?view=50,10,16");
        browser.expect(".fence", "Depot");
        clickNear(".dot", 20);
        browser.expectInPanel(CHOSEN, "Müller", "in Depot", "Estimate for now");
        await(box("path.uncertainty") + " && document.querySelector('a[href=\"#subscriber?address=7003\"]')");
        browser.back();
        await("document.querySelector('.map-chosen')?.hidden");
        browser.focus(".map-rows button");
        browser.type(Keys.ENTER);
        browser.expectInPanel(CHOSEN, "Müller");
        browser.reload();
        browser.expectInPanel(CHOSEN, "in Depot");

        fleet.lip("7003", 50.5, 10, LipRadio.INTERVAL);
        browser.expectInPanel(CHOSEN, "50.5000");
        awaitInside(".chosen-ring", "#chart-of-radios");
        assertThat(browser.value("document.querySelector('main').innerText")).doesNotContain("Depot");
        fleet.write("fences.geojson", MapFiles.geofence("Depot", 50.5, 10));
        fleet.configure("");
        browser.expect(".fence", "Depot");
        browser.expectInPanel(CHOSEN, "in Depot");

        browser.focus("#chart-of-radios");
        browser.type(Keys.ARROW_LEFT);
        await("location.hash.includes('follow=off')");
        fleet.lip("7003", 51, 10, LipRadio.INTERVAL);
        browser.expectInPanel(CHOSEN, "51.0000");
        await("location.hash.includes('view=50.')");

        // The network fails, and three minutes pass.
        browser.value("void (window.fetch = () => Promise.reject(new TypeError()))");
        browser.value("void (now => window.Date.now = () => now() + 180000)(window.Date.now)");
        browser.expect(".map-troubles", "Not live");
        browser.expect(".map-chosen .warn", "Last fix 3 min ago");
        await("!document.querySelector('path.uncertainty')");
    }

    @Test
    void aTrackOfAnyPeriodIsReadToItsEndAndPlayed() throws IOException {
        MapFleet fleet = new MapFleet(rig, tetra);
        Instant start = Instant.now().minus(Duration.ofDays(2)).truncatedTo(ChronoUnit.HOURS);
        fleet.report(IntStream.range(0, 10_500)
                .mapToObj(i -> MapFiles.trackingRecord("van/7", start.plusSeconds(i), 50 + i / 1e5, 10))
                .toList());
        fleet.report("van/7", 50.2, 10.1);

        open("map?radio=van/7");
        browser.expectInPanel(CHOSEN, "Track: 1 fix,");
        Rig.eventually(() -> {
            open("map?radio=van/7&track=604800&asked=" + System.nanoTime());
            await("/Track: /.test(document.querySelector('.map-chosen')?.innerText)");
            assertThat(browser.value("document.querySelector('.track-words').innerText"))
                    .contains("10,501 fixes");
        });
        await(box(".track.gap") + ".width > 0");

        open("map?radio=van/7&track=between&from=" + start + "&to=" + start.plusSeconds(60));
        browser.expectInPanel(CHOSEN, "Track: 61 fixes");
        browser.focus(".player button");
        browser.type(Keys.ENTER);
        String at = "Date.parse(new URLSearchParams(location.hash).get('at')) === ";
        await(at + start.plusSeconds(60).toEpochMilli());
        browser.focus("[name=at]");
        browser.type(Keys.ARROW_LEFT);
        await(at + start.plusSeconds(59).toEpochMilli());
        browser.reload();
        browser.expect(".played", ":59");
        awaitInside(".playhead", "#chart-of-radios");
        browser.expectAccessible();
        browser.screenshot("map-track");
        browser.focus("[name=track]");
        browser.type("Last 15");
        browser.expectInPanel(CHOSEN, "Track: 1 fix,");
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void inACrowdEveryRadioCanBeReachedAndAnEmergencyStandsOut() throws IOException {
        MapFleet fleet = new MapFleet(rig, tetra);
        fleet.reportCrowd();
        fleet.lip("7004", 50.0505, 10.1005, LipRadio.EMERGENCY);
        fleet.emergencyStatus("7003");
        open("map?view=50.05,10.1,12");
        browser.expectInPanel("Radios", "20,001 in view: 1 to 100");
        browser.expect(".leaflet-tooltip.alarm", "Emergency, ");
        browser.expectInPanel("Emergencies on the map", MapFleet.LONG_NAME, "Müller", "no position known");
        for (String part : List.of(".map-rows .chip", ".map-rows td.number")) awaitInside(part, ".map-rows");
        browser.screenshot("map-crowd");
        browser.click(".map-lists .fields button");
        browser.expectInPanel("Radios", "101 to 200", "u99\t");
        clickNear(".dot.bad", 0);
        browser.expectInPanel(CHOSEN, MapFleet.LONG_NAME);
        fleet.closeEmergencies();
        await("!document.querySelector('.dot.bad')");
        // The map grows when the banner goes, and the clicks below aim at its middle.
        await(ROOT + ".style.getPropertyValue('--banner-height') === '0px'");

        open("map?view=50.05,10.1,9");
        clickNear(".cluster", 0);
        await("/view=.*%2C1[1-3]/.test(location.hash)");
        open("map?view=50.02,10.02,17");
        browser.expectInPanel("Radios", "u4020");
        clickNear("#chart-of-radios", 0);
        browser.expectInPanel(CHOSEN, "u4020");

        fleet.report("twin", 50.02, 10.02);
        open("map?view=50.02,10.02,18");
        await("document.querySelector('.map-chosen')?.hidden"); // The view before may list the twin too.
        browser.expectInPanel("Radios", "twin");
        clickNear("#chart-of-radios", 0);
        browser.expectInPanel("Radios", "2 at this spot", "twin", "u4020");
        browser.focus(".map-rows button");
        browser.type(Keys.TAB);
        fleet.report("another", 50.02, 10.02);
        browser.expectInPanel("Radios", "3 at this spot; 1 held back");
        await("document.querySelector('.map-rows button').innerText === 'twin'");
        browser.focus(".map-search input");
        browser.type("nobody", Keys.ENTER);
        browser.expectInPanel("Radios", "Nothing matches “nobody”");
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void aTileServerIsStillAskedAndMarkupStaysText() throws IOException {
        MapFleet fleet = new MapFleet(rig, tetra);
        fleet.write("fleet.csv", "issi,name\n7001," + MARKUP + "\n");
        fleet.write("fences.geojson", MapFiles.geofence(MARKUP, 50, 10));
        // Nothing answers at the tile server.
        String server = "http://127.0.0.1:$D/{z}/{x}/{y}.png";
        fleet.configure("admin.map { tiles = \"%s\", attribution = \"%s\" }".formatted(server, MARKUP));
        fleet.lip("7001", 50, 10, LipRadio.EMERGENCY);

        open("map?radio=7001");
        for (String part : List.of(".leaflet-tooltip.alarm", ".fence", ".map-chosen", ".leaflet-control-attribution")) {
            browser.expect(part, MARKUP);
        }
        assertThat(browser.value("document.querySelectorAll('main script, main img[src=x]').length + ' ' + window.ran"))
                .isEqualTo("0 undefined");
        await("document.querySelector('img.leaflet-tile')");
        if (browser.isChromium()) {
            Rig.eventually(() -> assertThat(browser.errors())
                    .anyMatch(error -> error.contains(".png") && error.contains("CONNECTION_REFUSED")));
        }
        fleet.closeEmergencies();
    }
}
