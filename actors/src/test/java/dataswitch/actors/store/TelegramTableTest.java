package dataswitch.actors.store;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.telegram.Precedence;
import dataswitch.actors.telegram.Telegram;
import dataswitch.actors.telegram.WallClock;
import dataswitch.config.StoreSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.TelegramId;
import dataswitch.protocol.TetraAddress;
import dataswitch.streams.CopyId;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TelegramTableTest {
    private static final Instant NOW = Instant.parse("2027-01-01T00:00:00Z");
    private static final Address RADIO = new Address(TetraAddress.of(7034), 130);

    private static final TelegramTable.CommitId COMMIT = new TelegramTable.CommitId("local", 1);

    @TempDir
    Path folder;

    static Stream<Precedence> precedences() {
        return Stream.of(
                Precedence.ORDINARY, Precedence.EMERGENCY, Precedence.EMERGENCY_POLL, Precedence.location("V\0ü"));
    }

    @ParameterizedTest
    @MethodSource("precedences")
    void aTelegramKeepsItsEnvelopeThroughARestart(Precedence precedence) throws Exception {
        try (TelegramTable table = open(0, NOW)) {
            table.commit(List.of(), List.of(telegram(precedence, -2, 60)), (telegram, usedBytes) -> true, COMMIT);
        }

        // Ten seconds later, in a process whose clock starts somewhere else.
        try (TelegramTable table = open(SECONDS.toNanos(500), NOW.plusSeconds(10))) {
            StoredRow row = table.rowsAfter(0, 10).get(0);

            assertThat(row.copyId()).isEqualTo(new CopyId(new TelegramId(5, 6), 7));
            assertThat(table.load(List.of(row.rowId())).values()).containsExactly(telegram(precedence, 488, 550));
        }
    }

    @Test
    void eachRowOfRelease010GetsAnIdOfItsOwnThatNeverChanges() throws Exception {
        Files.copy(
                Path.of(System.getProperty("root.dir"), "router-node/src/test/resources/released/0.1.0/store.db"),
                folder.resolve("store.db"));
        List<StoredRow> rows;
        try (TelegramTable table = open(0, NOW)) {
            rows = table.rowsAfter(0, 10);
        }

        assertThat(rows.stream().map(row -> row.copyId().telegram()).toList())
                .hasSize(3)
                .doesNotHaveDuplicates()
                .isSorted();
        try (TelegramTable table = open(1234, NOW.plusSeconds(10))) {
            for (StoredRow row : rows) {
                Telegram telegram = table.load(List.of(row.rowId())).get(row.rowId());
                assertThat(telegram.copyId()).isEqualTo(row.copyId());
                assertThat(telegram.precedence()).isEqualTo(Precedence.ORDINARY);
            }
        }
    }

    private TelegramTable open(long nowNs, Instant timeOfDay) throws SQLException {
        StoreSettings settings =
                new StoreSettings(Optional.empty(), Optional.empty(), Optional.empty(), folder, 1 << 20);
        return TelegramTable.open(settings, new StoreClock(new WallClock(() -> nowNs, InstantSource.fixed(timeOfDay))));
    }

    private static Telegram telegram(Precedence precedence, long arrivedS, long expiresS) {
        return new Telegram(
                new TelegramId(5, 6),
                7,
                new Address(IpAddress.v4(1), 1),
                RADIO,
                130,
                Bytes.utf8("<"),
                Bytes.utf8("hi"),
                precedence,
                SECONDS.toNanos(arrivedS),
                SECONDS.toNanos(expiresS),
                null);
    }
}
