package dataswitch.actors.air;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.Counted;
import dataswitch.actors.location.GrantedDistance;
import dataswitch.actors.location.GrantedInterval;
import dataswitch.actors.location.LocationEvent;
import dataswitch.actors.location.LocationFixture;
import dataswitch.protocol.Address;
import dataswitch.protocol.TetraAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AirControlTest {
    private LocationFixture node;
    private AirControl air;

    @BeforeEach
    void start(@TempDir Path folder) throws Exception {
        node = new LocationFixture(folder);
        air = new AirControl(node.locations, Stream::empty, command -> {}, node.registry);
    }

    @AfterEach
    void stop() {
        node.close();
    }

    @Test
    void only16384ReportsWaitForACellsScheduler() {
        assertThat(air.scheduledCells()).contains("town");
        air.attachScheduler("town", () -> {});

        for (int i = 0; i <= 16_384; i++) air.onLocationEvent(node.position(7001, 1));

        assertThat(Counted.of(node.registry, "dataswitch_cell_events", "news-missed"))
                .isOne();
    }

    @Test
    void aPollThatComesBeforeTheCellsActorHasStartedIsKeptForIt() {
        var poll = new LocationEvent.Poll(radio(7001), "fleet", false, false, node.nowMs.get() + 1000);
        air.onLocationEvent(poll);

        List<LocationEvent> received = new ArrayList<>();
        air.attachScheduler("town", () -> {}).drainTo(received::add);

        assertThat(received).containsExactly(poll);
    }

    @Test
    void aSnapshotHasEachGrantAsItIsWhenTheGrantIsReached() {
        IntStream.range(7000, 7100).forEach(number -> grant(number, 30));
        Iterator<GrantedInterval> snapshot = air.grantIterator();
        assertThat(snapshot.next().grantedS()).isEqualTo(30);

        IntStream.range(7000, 7100).forEach(number -> grant(number, 60));
        assertThat(snapshot.next().grantedS()).isEqualTo(60);

        IntStream.range(7000, 7100).forEach(number -> grant(number, 0));
        assertThat(snapshot).isExhausted();
    }

    private void grant(int number, int intervalS) {
        air.onLocationEvent(new GrantedInterval(
                radio(number), "town", intervalS, intervalS, intervalS, 0, false, false, GrantedDistance.NONE));
    }

    private static Address radio(int number) {
        return new Address(TetraAddress.of(number), 10);
    }
}
