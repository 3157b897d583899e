package dataswitch.actors.location;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.store.Database;
import dataswitch.config.SwitchSettings;
import dataswitch.config.read.SettingsReader;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.location.Fix;
import dataswitch.protocol.location.Ignition;
import dataswitch.protocol.location.Reason;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** This release sends these bytes to its peers, so later releases must be able to read them. */
class LocationEventCodecTest {
    private static final Address RADIO = new Address(TetraAddress.of(7034), 10);
    private static final String RADIO_BYTES = "02 FFFFFFFF 7A1B0000 0A";
    private static final String TWO = "0000000000000040";

    static Stream<Arguments> events() {
        Fix fix = Fix.at(new Position(2, 2)).withSpeedKmh(2);
        return Stream.of(
                Arguments.of(
                        new PositionRecord(
                                new RadioId("ab", "cd"),
                                RADIO,
                                2,
                                1,
                                Optional.of(fix),
                                Reason.UNKNOWN,
                                Ignition.ON,
                                true),
                        "01 61E2 63E4" + RADIO_BYTES + "0200000000000000 0100000000000000 01" + TWO + TWO + "00 00 01"
                                + TWO + "00 01 54 01"),
                Arguments.of(
                        new GrantedInterval(RADIO, "ab", 1, 2, -1, 3, true, false, GrantedDistance.NONE),
                        "02" + RADIO_BYTES + "61E2 01000000 02000000 FFFFFFFF 0300000000000000 01 00"),
                Arguments.of(
                        new GrantedInterval(
                                RADIO,
                                "ab",
                                1,
                                2,
                                -1,
                                3,
                                true,
                                false,
                                new GrantedDistance(1, 2, 3, 4, GrantedDistance.Support.DOUBTED)),
                        "02" + RADIO_BYTES + "61E2 01000000 02000000 FFFFFFFF 0300000000000000 01 00"
                                + "01 01000000 02000000 03000000 04000000 444F55425445C4"),
                Arguments.of(new LocationEvent.ChannelState("ab", 2, 2, 2, true), "08 61E2" + TWO.repeat(3) + "01"),
                Arguments.of(
                        new LocationEvent.Quality(
                                "ab",
                                "cd",
                                Stream.of(Timeliness.values()).collect(Collectors.toMap(it -> it, it -> 2.0)),
                                Optional.of(RADIO),
                                2,
                                2,
                                2),
                        "09 61E2 63E4 01" + TWO.repeat(5) + "01" + RADIO_BYTES + TWO.repeat(3)),
                Arguments.of(new LocationEvent.Answer(RADIO, true), "0A" + RADIO_BYTES + "01"),
                Arguments.of(new LocationEvent.Uplink("ab", 2), "03 61E2" + TWO),
                Arguments.of(
                        new LocationEvent.Poll(RADIO, "ab", true, false, 1),
                        "04" + RADIO_BYTES + "61E2 01 00 0100000000000000"),
                Arguments.of(new LocationEvent.CellLoad("ab", 2, 2, 2, 2), "05 61E2" + TWO.repeat(4)),
                Arguments.of(
                        new LocationEvent.ServingCell(RADIO.subscriber(), Optional.of("ab"), 1),
                        "0B 02 FFFFFFFF 7A1B0000 61E2 0100000000000000"),
                Arguments.of(
                        new LocationEvent.ServingCell(RADIO.subscriber(), Optional.empty(), 1),
                        "0B 02 FFFFFFFF 7A1B0000 81 0100000000000000"),
                Arguments.of(new LocationEvent.SubscriptionChanged("ab"), "06 61E2"),
                Arguments.of(new LocationEvent.SubscriptionStarted("ab"), "07 61E2"));
    }

    @ParameterizedTest
    @MethodSource("events")
    void eachHasItsGoldenBytesAndMayGrowAtItsEnd(LocationEvent event, String hex) {
        assertThat(LocationEventCodec.encode(event).toHex())
                .isEqualTo(Bytes.hex(hex).toHex());
        assertThat(LocationEventCodec.decode(Bytes.hex(hex + "FF"))).contains(event);
    }

    @Test
    void aKindFromALaterReleaseIsSkipped() {
        assertThat(LocationEventCodec.decode(Bytes.hex("63 00"))).isEmpty();
    }

    @Test
    void theItemsAfterABrokenItemAreStillRead(@TempDir Path folder) throws Exception {
        SwitchSettings settings = SettingsReader.read(
                Files.writeString(folder.resolve("a.conf"), "dataswitch.applications.a.locations {}"));
        LocationService locations = new LocationService(
                settings,
                Database.ofLocations(settings.node().store(), Assertions::fail),
                item -> {},
                InstantSource.system(),
                new PrometheusRegistry(),
                Assertions::fail);
        List<LocationEvent> received = new ArrayList<>();
        locations.listen(received::add);
        Stream.of("", "07", "07 80", "07 FFFFFFFF0F", "07 61E2").map(Bytes::hex).forEach(locations::onReplicated);
        assertThat(received).containsExactly(new LocationEvent.SubscriptionStarted("ab"));
    }
}
