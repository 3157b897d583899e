package dataswitch.actors.location;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dataswitch.protocol.Address;
import dataswitch.protocol.Position;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.location.Fix;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EstimateTest {
    private static final Position START = new Position(50, 179.999);

    @ParameterizedTest
    @CsvSource({
        "36, 5, CONFIRMED, 50, 110",
        "36, 100, CONFIRMED, 120, 340",
        "0, 100, CONFIRMED, 0, 220",
        "2, 100, CONFIRMED, 0, 220",
        "36, 100, DOUBTED, 300, 1820",
        "36, 3000, CONFIRMED, 300, 54020" // The heartbeat is overdue.
    })
    void itMovesOnAlongTheHeadingAndOnlyATrustedTriggerBoundsIt(
            double speedKmh, int ageS, GrantedDistance.Support support, double movedM, double uncertaintyM) {
        Fix fix = new Fix(
                START,
                OptionalDouble.of(20),
                OptionalDouble.empty(),
                OptionalDouble.of(speedKmh),
                OptionalDouble.of(90));
        GrantedInterval grant = new GrantedInterval(
                new Address(TetraAddress.of(1), 10),
                "cell",
                1800,
                1800,
                1800,
                0,
                false,
                false,
                new GrantedDistance(200, 200, 200, 10, support));

        Estimate estimate = Estimate.of(fix, 1000L * ageS, Optional.of(grant));

        assertThat(estimate.position().metresTo(START)).isCloseTo(movedM, within(0.01));
        assertThat(estimate.position().latitude()).isCloseTo(50, within(1e-6));
        assertThat(estimate.uncertaintyM()).isCloseTo(uncertaintyM, within(0.01));
    }
}
