package dataswitch.actors.location;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServingCellsTest {
    private static final TetraAddress RADIO = TetraAddress.of(7001);
    private static final Optional<String> TOWN = Optional.of("town");

    private final List<LocationEvent> sent = new ArrayList<>();
    private LocationFixture node;
    private ServingCells cells;

    @BeforeEach
    void start(@TempDir Path folder) throws Exception {
        node = new LocationFixture(folder);
        node.peers = sent::add;
        cells = node.locations.servingCells();
    }

    @AfterEach
    void stop() {
        node.close();
    }

    private void after(int minutes) {
        node.nowMs.addAndGet(MINUTES.toMillis(minutes));
        node.locations.tick().toCompletableFuture().join();
    }

    @Test
    void aCellIsForgottenAnHourAfterItWasLastToldAndQuickRepeatsAreNotReplicated() {
        assertThat(node.locations.setServingCell(RADIO, TOWN)).isEqualTo(ServingCells.Outcome.CHANGED);
        assertThat(node.locations.setServingCell(RADIO, TOWN)).isEqualTo(ServingCells.Outcome.UNCHANGED);
        assertThat(sent).hasSize(1);
        assertThat(cells.takeChanged()).isTrue();
        after(30);
        node.locations.setServingCell(RADIO, TOWN);
        assertThat(sent).hasSize(2);
        after(59);
        assertThat(cells.of(RADIO)).isEqualTo(TOWN);
        assertThat(cells.takeChanged()).isFalse();
        after(1);
        assertThat(cells.of(RADIO)).isEmpty();
        assertThat(cells.takeChanged()).isTrue();
    }

    @Test
    void aNodeThatJoinsGetsTheCellsButALateSnapshotUndoesNothing(@TempDir Path folder) throws Exception {
        node.locations.setServingCell(RADIO, TOWN);
        Bytes snapshot = node.locations.snapshot(Collections.emptyIterator()).next();
        try (LocationFixture other = new LocationFixture(folder)) {
            other.nowMs.addAndGet(-5000);
            other.locations.onReplicated(snapshot);
            assertThat(other.locations.servingCells().of(RADIO)).isEqualTo(TOWN);

            other.peers = event -> node.locations.onReplicated(LocationEventCodec.encode(event));
            other.locations.setServingCell(RADIO, Optional.empty());
            other.locations.onReplicated(snapshot);
            assertThat(other.locations.servingCells().of(RADIO)).isEmpty();
            assertThat(cells.of(RADIO)).isEmpty();
        }
    }

    @Test
    void aFullTableRefusesNewRadiosButFollowsTheKnownOnes() {
        for (int ssi = 1; ssi <= ServingCells.MAX_RADIOS + 1; ssi++) {
            cells.apply(new LocationEvent.ServingCell(TetraAddress.of(ssi), TOWN, node.nowMs.get()));
        }
        TetraAddress last = TetraAddress.of(ServingCells.MAX_RADIOS + 1);

        assertThat(node.locations.setServingCell(last, TOWN)).isEqualTo(ServingCells.Outcome.TOO_MANY_RADIOS);
        assertThat(cells.of(last)).isEmpty();
        assertThat(node.locations.setServingCell(RADIO, Optional.empty())).isEqualTo(ServingCells.Outcome.CHANGED);
    }

    @Test
    void erasingARadioForgetsItsCell() {
        node.locations.setServingCell(RADIO, TOWN);
        node.locations.forget("7001").toCompletableFuture().join();
        assertThat(cells.of(RADIO)).isEmpty();
    }
}
