package dataswitch.streams.tetra.sds;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.config.transport.tetra.DirectModeSettings;
import dataswitch.protocol.Position;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.DirectModePath;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.junit.jupiter.api.Test;

class PathTableTest {
    private static final TetraAddress UNIT = TetraAddress.of(4);
    private static final TetraAddress SECONDS_ISSI = TetraAddress.of(3);
    private static final DirectModePath FIRST = new DirectModePath(1);
    private static final DirectModePath SECOND = new DirectModePath(2);

    /** The worked example of the direct-mode thesis, in minutes from 59 degrees north and 17 east. */
    private static PathTable example(Map<TetraAddress, Position> positions, DirectModeSettings.Method... methods) {
        List<DirectModeSettings.Repeater> repeaters = List.of(
                new DirectModeSettings.Repeater(SECOND, Optional.of(at(24.122, 56.706)), Optional.of(SECONDS_ISSI)),
                new DirectModeSettings.Repeater(FIRST, Optional.of(at(24.309, 56.973)), Optional.empty()));
        return new PathTable(new DirectModeSettings(
                Optional.of(at(24.322, 56.666)),
                repeaters,
                positions,
                Map.of(),
                Set.of(methods),
                Duration.ZERO,
                OptionalInt.empty()));
    }

    private static Position at(double north, double east) {
        return new Position(59 + north / 60, 17 + east / 60);
    }

    @Test
    void geographyPicksTheRepeaterNearestTheUnit() {
        PathTable paths = example(Map.of(UNIT, at(24.363, 56.951)), DirectModeSettings.Method.values());
        assertThat(paths.search(UNIT)).containsExactly(FIRST, DirectModePath.DIRECT, SECOND);
    }

    @Test
    void aUnitThatIsNearestToUsIsReachedDirectly() {
        assertThat(example(Map.of(UNIT, at(24.300, 56.700)), DirectModeSettings.Method.GEOGRAPHY)
                        .search(UNIT))
                .containsExactly(DirectModePath.DIRECT);
    }

    @Test
    void pollingTriesDirectAndThenTheNearestRepeater() {
        assertThat(example(Map.of(UNIT, at(24.100, 56.700)), DirectModeSettings.Method.POLLING)
                        .search(UNIT))
                .containsExactly(DirectModePath.DIRECT, SECOND, FIRST);
        assertThat(example(Map.of(), DirectModeSettings.Method.POLLING).search(UNIT))
                .containsExactly(DirectModePath.DIRECT, FIRST, SECOND);
    }

    private static ReportedPosition report(double north, double east, int second) {
        return new ReportedPosition(at(north, east), Instant.ofEpochSecond(second));
    }

    @Test
    void theNewestReportedPositionGoesBeforeTheConfiguredOne() {
        PathTable paths = example(Map.of(UNIT, at(24.363, 56.951)), DirectModeSettings.Method.values());
        paths.onPosition(UNIT, report(24.100, 56.700, 2));
        paths.onPosition(UNIT, report(24.322, 56.666, 1));
        assertThat(paths.best(UNIT)).isEqualTo(SECOND);
    }

    @Test
    void aKnownPathOutlastsAFirstPositionAndGpsNoiseButNotAMove() {
        PathTable paths = example(Map.of(), DirectModeSettings.Method.values());
        paths.remember(UNIT, SECOND);
        paths.onPosition(UNIT, report(24.363, 56.951, 1));
        paths.onPosition(UNIT, report(24.463, 56.951, 2));
        assertThat(paths.best(UNIT)).isEqualTo(SECOND);
        paths.onPosition(UNIT, report(24.483, 56.951, 3));
        assertThat(paths.search(UNIT)).containsExactly(FIRST, DirectModePath.DIRECT, SECOND);
    }

    @Test
    void aPathIsForgottenWhenItsRepeaterMovesAwayButOnlyWithGeography() {
        for (DirectModeSettings.Method method : DirectModeSettings.Method.values()) {
            PathTable paths = example(Map.of(UNIT, at(24.100, 56.700)), method);
            paths.remember(UNIT, SECOND);
            paths.onPosition(SECONDS_ISSI, report(23.980, 56.700, 1));
            assertThat(paths.knows(UNIT)).isTrue();
            paths.onPosition(SECONDS_ISSI, report(23.000, 56.700, 2));
            assertThat(paths.knows(UNIT)).isEqualTo(method != DirectModeSettings.Method.GEOGRAPHY);
        }
    }

    @Test
    void manyRadiosPushOutTheOldestRadioButNoRepeater() {
        PathTable paths = example(Map.of(), DirectModeSettings.Method.values());
        paths.onPosition(SECONDS_ISSI, report(30, 56, 1));
        for (int ssi = 4; ssi <= 100_004; ssi++) paths.onPosition(TetraAddress.of(ssi), report(30, 56, 1));
        assertThat(paths.best(UNIT)).isEqualTo(DirectModePath.DIRECT);
        assertThat(paths.best(TetraAddress.of(5))).isEqualTo(SECOND);
    }

    @Test
    void aKnownPathIsTriedFirstAndLast() {
        PathTable paths = example(Map.of(), DirectModeSettings.Method.values());
        paths.learn(UNIT, SECOND);
        assertThat(paths.search(UNIT)).containsExactly(SECOND, DirectModePath.DIRECT, FIRST, SECOND);
    }
}
