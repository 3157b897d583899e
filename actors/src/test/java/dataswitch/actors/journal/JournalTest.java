package dataswitch.actors.journal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dataswitch.actors.BookkeepingFixture;
import dataswitch.actors.store.Sql;
import dataswitch.actors.telegram.Telegram;
import dataswitch.protocol.Msisdn;
import dataswitch.streams.CopyId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One node's journal on SQLite, at its bounds. */
class JournalTest {
    @TempDir
    Path folder;

    private static List<CopyId> findAll(Journal journal, CopyState state, int pageSize) {
        JournalQuery query = new JournalQuery(0, Long.MAX_VALUE, null, null, "", List.of(), state, "");
        List<CopyId> all = new ArrayList<>();
        CopyId after = null;
        do {
            Candidates page = journal.find(query, after, pageSize).join();
            all.addAll(page.copies());
            after = page.searchedTo();
        } while (after != null);
        return all;
    }

    @Test
    void pagesHoldEachCopyOnceAcrossBlocksBucketsAndLateSteps() throws Exception {
        try (BookkeepingFixture node = new BookkeepingFixture(folder, "")) {
            List<Telegram> routed = new ArrayList<>();
            List<CopyId> waiting = new ArrayList<>();
            for (int i = 0; i < 30_000; i++) {
                node.nowMs.addAndGet(2);
                routed.add(node.route(i));
                // Deliveries lag by up to two buckets, and one telegram in 700 is never delivered.
                if (i % 3 == 2 && i / 3 % 700 != 0) node.deliver(routed.get(i / 3), 1);
                if (i % 5000 == 0) node.journal.flush().join();
            }
            for (int i = 0; i < routed.size(); i++) {
                if (i % 700 == 0) {
                    waiting.add(0, routed.get(i).copyId());
                } else if (i >= 10_000) {
                    node.deliver(routed.get(i), 1);
                }
            }
            node.journal.flush().join();
            Collections.reverse(routed);

            assertThat(findAll(node.journal, null, 997)
                            .equals(routed.stream().map(Telegram::copyId).toList()))
                    .as("all, newest first")
                    .isTrue();
            assertThat(findAll(node.journal, CopyState.WAITING, 7)).isEqualTo(waiting);
            assertThat(node.journal
                            .load(List.of(routed.get(29_998).copyId()))
                            .join()
                            .unpack())
                    .extracting(logged -> logged.step().kind())
                    .containsExactlyInAnyOrder(StepKind.ARRIVED, StepKind.PART_SENT, StepKind.SENT);
        }
    }

    @Test
    void atItsSizeTheOldestEntriesGoAndThoseThatAreFoundAreWhole() throws Exception {
        try (BookkeepingFixture node = new BookkeepingFixture(folder, "journal.max-size = 1MiB")) {
            long startMs = node.nowMs.get();
            CopyId last = null;
            for (int i = 1; i <= 120_000; i++) {
                node.nowMs.incrementAndGet();
                last = node.deliver(node.route(i), 1).copyId();
                if (i % 3000 == 0) node.journal.flush().join();
            }

            List<CopyId> kept = findAll(node.journal, null, 50_000);
            assertThat(kept.size()).isBetween(15_000, 40_000);
            assertThat(kept.get(0)).isEqualTo(last);
            assertThat(findAll(node.journal, CopyState.WAITING, 10)).isEmpty();
            assertThat(node.journal.coverage(0, Long.MAX_VALUE).join().keptSinceMs())
                    .isBetween(startMs + 120_000 - kept.size() - 1, startMs + 120_001 - kept.size());
        }
        assertThat(Files.size(folder.resolve("data/journal.db"))).isLessThan(1100 << 10);
    }

    @Test
    void entriesOlderThanKeepAreHiddenAtOnceAndThenDeleted() throws Exception {
        try (BookkeepingFixture node = new BookkeepingFixture(folder, "journal.keep = 1h")) {
            node.route(1);
            node.nowMs.addAndGet(MINUTES.toMillis(30));
            CopyId newer = node.route(2).copyId();
            node.journal.flush().join();
            node.nowMs.addAndGet(MINUTES.toMillis(31));

            assertThat(findAll(node.journal, null, 10)).containsExactly(newer);
            node.journal.tick();
        }
        try (Connection file = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("data/journal.db"))) {
            assertThat(Sql.number(file, "SELECT COUNT(*) FROM journal_block")).isOne();
        }
    }

    @Test
    void whatCannotBeWrittenIsHeldWithinABoundAndTheRestIsACountedGap() throws Exception {
        Files.writeString(folder.resolve("data"), "a file where the folder should be");
        try (BookkeepingFixture node = new BookkeepingFixture(folder, "node.memory = 2MiB")) {
            for (int i = 0; i < 50_000; i++) {
                node.nowMs.incrementAndGet();
                node.route(i);
            }
            assertThat(node.journal.flush()).failsWithin(Duration.ofSeconds(30));
            assertThat(node.journal.unwrittenGaps())
                    .extracting(Gap::cause)
                    .containsExactly(Gap.Cause.UNWRITTEN, Gap.Cause.OVERFLOW);

            Files.delete(folder.resolve("data"));
            await().atMost(Duration.ofSeconds(30))
                    .ignoreExceptions()
                    .until(() -> node.journal.flush().get() != null);

            List<Gap> gaps = node.journal.coverage(0, Long.MAX_VALUE).join().gaps().stream()
                    .filter(gap -> gap.cause() == Gap.Cause.OVERFLOW)
                    .toList();
            List<CopyId> kept = findAll(node.journal, null, 50_000);
            assertThat(kept.size()).isBetween(5000, 25_000);
            assertThat(gaps.stream().mapToLong(Gap::steps).sum()).isEqualTo(50_000 - kept.size());
            assertThat(node.journal
                            .coverage(0, gaps.get(gaps.size() - 1).fromMs() - 1)
                            .join()
                            .gaps())
                    .isEmpty();
        }
    }

    @Test
    void anErasureLeavesNoTraceOfTheAddressInTheFiles() throws Exception {
        try (BookkeepingFixture node = new BookkeepingFixture(folder, "")) {
            for (int i = 0; i < 20_000; i++) node.deliver(node.route(i % 1000 == 0 ? 987_654_321 : i), 1);
            node.journal.flushAndCloseBlocks().join();
            assertThat(rawFiles()).contains("98765432");

            assertThat(node.journal.erase(new Msisdn("987654321")).join()).isEqualTo(20);

            assertThat(rawFiles().contains("98765432")).isFalse();
            assertThat(findAll(node.journal, null, 50_000)).hasSize(19_980);
        }
    }

    private String rawFiles() throws IOException {
        return Files.readString(folder.resolve("data/journal.db"), ISO_8859_1)
                + Files.readString(folder.resolve("data/journal.db-wal"), ISO_8859_1);
    }
}
