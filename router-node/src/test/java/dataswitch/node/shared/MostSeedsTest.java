package dataswitch.node.shared;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import dataswitch.config.ClusterSettings;
import dataswitch.node.rig.Rig;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MostSeedsTest {
    private static final ClusterSettings.Seeds SEEDS = new ClusterSettings.Seeds(Stream.of(1, 2, 3)
            .map(node -> Rig.endpoint("127.0.0.1" + node, 17355))
            .toList());

    @Test
    void nodesThatAreNoSeedsDoNotMakeAMajority() {
        assertThatThrownBy(() -> ConfigService.requireMostSeeds(
                        SEEDS, List.of("127.0.0.11:17355", "127.0.0.14:17355", "127.0.0.15:17355")))
                .hasMessage("without PostgreSQL, a change needs 2 running seeds");
        assertDoesNotThrow(
                () -> ConfigService.requireMostSeeds(SEEDS, List.of("127.0.0.11:17355", "127.0.0.13:17355")));
    }
}
