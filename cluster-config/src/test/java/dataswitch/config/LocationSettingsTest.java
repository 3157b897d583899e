package dataswitch.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.geometry.Area;
import dataswitch.config.read.SettingsReader;
import dataswitch.protocol.Position;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LocationSettingsTest {
    private static final String SQUARE = "[[[0,0],[1,0],[1,1],[0,1]]]";

    @TempDir
    Path folder;

    private SwitchSettings read(String settings) throws IOException, InvalidConfiguration {
        return SettingsReader.read(Files.writeString(folder.resolve("a.conf"), """
                dataswitch {
                  links.radio { type = pei, device = "/dev/null" }
                  applications.a.gateways {
                    10 { service = sds, link = radio, subscribers = "7000-7999", handler = lip }
                    6400 { service = udp, listen = "127.0.0.1", subscribers = "127.0.0.0/8" }
                  }
                  %s
                }""".formatted(
                        settings.replace("A.", "applications.a.").replace("B.", "applications.b."))));
    }

    private Area fence(String type, String coordinates) throws IOException, InvalidConfiguration {
        Files.writeString(
                folder.resolve("f.json"),
                "{\"properties\": {\"Name\": \"x\"}, \"geometry\": {\"type\": \"%s\", \"coordinates\": %s}}"
                        .formatted(type, coordinates));
        return read("A.locations { geofences = f.json, events-to = \"127.0.0.2 6400\" }")
                .locations()
                .fleets()
                .get("a")
                .geofences()
                .get(0)
                .area();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            A.gateways.10.handler = lipp                                 | Did you mean "lip"?
            A.gateways.10.format = text                                  | LIP is binary
            A.gateways.6400.message-type = 1                             | it needs a handler
            A.routes = [{ from = "* 6400", to = "7001 10", as = raw }]   | the gateway has no handler
            A.locations.track = [{ radios = 8000, interval = 1min }]     | can steer radios 8000
            A.locations.share-with = z                                   | no application "z"
            A.locations.geofences = none.json                            | none.json: no such file
            A.locations.events-to = "7 9"                                | no gateway has that port
            A.air.guaranteed-share = 0.6, B.air.guaranteed-share = 0.6   | more than 1
            A.mlp-clients.x.password = p, B.mlp-clients.x.password = p   | also has an MLP client x
            A.mlp-clients.x { password = p, push-to = "file:///etc" }    | not a plain http or https address
            cells { x.radios = "70*", y.radios = 7001 }                  | list the same radios
            cells.x.budget = 3                                           | x has no site
            mlp.listen = "127.0.0.1:8080"                                | is taken by
            plugins = nowhere                                            | is not a folder
            cluster { listen = "127.0.0.1", seeds = "127.0.0.1" }, A.locations.history = 1d | cannot share SQLite
            """)
    void anInvalidSettingGetsAnErrorThatNamesTheCause(String settings, String fault) {
        assertThatThrownBy(() -> read(settings))
                .isInstanceOf(InvalidConfiguration.class)
                .hasMessageContaining(fault);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            type = pei    | type = pie
            min-gap = 2s  | min-gap = soon
            link = radio  | link = wireless
            handler = lip | handler = lipp
            """)
    void aFaultyLinkOrGatewayGivesNoSecondErrorForItsTrackedRadios(String right, String wrong) throws IOException {
        Path file = Files.writeString(folder.resolve("a.conf"), """
                dataswitch {
                  links.radio { type = pei, device = "/dev/null", min-gap = 2s }
                  applications.a {
                    gateways.10 { service = sds, link = radio, subscribers = 7001, groups = [9000], handler = lip }
                    locations.track = [{ radios = 7001, accuracy = 200m, group = 9000 }]
                  }
                }""".replace(right, wrong));

        assertThatThrownBy(() -> SettingsReader.read(file))
                .isInstanceOfSatisfying(
                        InvalidConfiguration.class, e -> assertThat(e.errors()).hasSize(1))
                .hasMessageContaining(wrong.split(" = ")[1]);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Polygon    | [[[0,0],[1,1],[1,0],[0,1]]]     | self-intersection near longitude 0.50000
            Polygon    | [[0,0],[1,0],[1,1]]             | brackets
            Polygon    | [[[0,100],[1,100],[1,101]]]     | [0,100] is not [longitude, latitude]
            Point      | [0,0]                           | needs a radius
            LineString | [[0,0],[1,1]]                   | not a Polygon
            Polygon    | [[[0,0]                         | f.json:1: this is not valid JSON
            """)
    void aBadFenceIsNamed(String type, String coordinates, String fault) {
        assertThatThrownBy(() -> fence(type, coordinates)).hasMessageContaining(fault);
    }

    @Test
    void fencesHaveHolesAndMayCrossTheDateLine() throws Exception {
        assertThat(fence("Polygon", SQUARE).metresOutside(new Position(1.001, 0.5)))
                .isCloseTo(111, within(1.0));
        assertThat(fence("Polygon", "[[[0,0],[3,0],[3,3],[0,3]], [[1,1],[2,1],[2,2],[1,2]]]")
                        .contains(new Position(1.5, 1.5)))
                .isFalse();
        Area pacific = fence("MultiPolygon", "[[[[179,0],[-179,0],[-179,1],[179,1]]]]");
        assertThat(pacific.contains(new Position(0.5, -179.5))).isTrue();
        assertThat(pacific.contains(new Position(0.5, 0))).isFalse();
    }
}
