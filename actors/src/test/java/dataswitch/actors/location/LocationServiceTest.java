package dataswitch.actors.location;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocationServiceTest {
    private LocationFixture node;

    @BeforeEach
    void start(@TempDir Path folder) throws Exception {
        node = new LocationFixture(folder);
    }

    @AfterEach
    void stop() {
        node.close();
    }

    private List<PositionRecord> reportFrom1000Radios(double latitude) {
        List<PositionRecord> positions = IntStream.range(7000, 8000)
                .mapToObj(radio -> node.position(radio, latitude))
                .toList();
        positions.forEach(node.locations::report);
        return positions;
    }

    private static List<LocationEvent> decode(Iterator<Bytes> items) {
        List<LocationEvent> events = new ArrayList<>();
        items.forEachRemaining(
                item -> events.add(LocationEventCodec.decode(item).orElseThrow()));
        return events;
    }

    @Test
    void aSnapshotHasTheGrantsAndThenEveryTrack() {
        List<PositionRecord> positions = reportFrom1000Radios(1);
        var grant = new GrantedInterval(
                new Address(TetraAddress.of(7001), 10), "town", 30, 30, 30, 0, false, false, GrantedDistance.NONE);

        List<LocationEvent> events =
                decode(node.locations.snapshot(List.of(grant).iterator()));

        assertThat(events).hasSize(1001).startsWith(grant).containsAll(positions);
    }

    /** A snapshot that had copied any tracks ahead would return their old positions. */
    @Test
    void aSnapshotReadsATrackOnlyWhenItsTurnHasCome() {
        reportFrom1000Radios(1);
        Iterator<Bytes> snapshot = node.locations.snapshot(Collections.emptyIterator());
        snapshot.next();

        List<PositionRecord> newer = reportFrom1000Radios(2);

        assertThat(decode(snapshot)).hasSize(999).isSubsetOf(newer);
    }

    @Test
    void aListenerThatFailsIsReportedAndKeepsTheEventFromNobody() {
        RuntimeException bug = new IllegalStateException("injected");
        List<LocationEvent> received = new ArrayList<>();
        node.locations.listen(event -> {
            throw bug;
        });
        node.locations.listen(received::add);
        node.peers = received::add;
        PositionRecord position = node.position(7001, 1);

        node.locations.report(position);

        assertThat(received).containsExactly(position, position);
        assertThat(node.failures).containsExactly(bug);
    }

    @Test
    void aBugInATransactionIsReportedAndRolledBackAndTheNextTransactionWorks() throws Exception {
        node.locations.report(node.position(7001, 1));
        node.locations.tick().toCompletableFuture().get();
        Error bug = new AssertionError("injected");

        assertThatThrownBy(node.store.write(connection -> {
                    try (var statement = connection.createStatement()) {
                        statement.executeUpdate("DELETE FROM location_history_block");
                    }
                    throw bug;
                })::get)
                .hasCause(bug);
        node.locations.report(node.position(7001, 2));
        node.locations.tick().toCompletableFuture().get();

        assertThat(node.failures).containsExactly(bug);
        assertThat(node.locations
                        .historyWriter()
                        .history(new RadioId("fleet", "7001"), 0, Long.MAX_VALUE, 0, 10)
                        .get())
                .hasSize(2);
    }
}
