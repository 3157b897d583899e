package dataswitch.actors.usage;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dataswitch.actors.BookkeepingFixture;
import dataswitch.actors.events.Dropped;
import dataswitch.actors.events.Place;
import dataswitch.actors.events.TelegramDetails;
import dataswitch.actors.telegram.Precedence;
import dataswitch.actors.telegram.RoutingDecision;
import dataswitch.actors.telegram.Telegram;
import dataswitch.protocol.Address;
import dataswitch.protocol.ClientName;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Service;
import dataswitch.streams.Arrival;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.time.Duration;
import java.time.YearMonth;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UsageTest {
    private static final YearMonth MARCH = YearMonth.of(2026, 3);
    private static final Account SENT = Account.sentBy("police", 100);

    @TempDir
    Path folder;

    private static List<String> sent(BookkeepingFixture node, UsageQuery query) {
        node.usage.flush().handle((done, failure) -> done).join();
        return node.usage.rows(query).join().rows().stream()
                .filter(row -> row.key().account().equals(SENT))
                .map(row -> "%s %s: %s %s %s"
                        .formatted(
                                row.key().period(),
                                row.key().subscriber(),
                                row.amounts().telegrams(),
                                row.amounts().parts(),
                                row.amounts().bytes()))
                .toList();
    }

    private static boolean passes(BookkeepingFixture node) {
        return node.route(1, Precedence.ORDINARY) instanceof Telegram;
    }

    @Test
    void daysAndMonthsBeginInTheConfiguredZoneAndARestartAddsOn() throws Exception {
        for (int run = 0; run < 2; run++) {
            try (BookkeepingFixture node = new BookkeepingFixture(folder, "usage.time-zone = Africa/Johannesburg")) {
                node.deliver(node.route(7), 2);
                node.usage.tick();
                node.nowMs.addAndGet(MINUTES.toMillis(61));
                node.deliver(node.route(7), 3);
            }
        }
        try (BookkeepingFixture node = new BookkeepingFixture(folder, "")) {
            assertThat(sent(node, UsageQuery.ofDays(MARCH, "police", 9))).containsExactly("2026-03-31 : 2 4 20");
            assertThat(sent(node, UsageQuery.ofSubscribers(MARCH.plusMonths(1), "", 9)))
                    .containsExactly("2026-04 7: 2 6 20");
            assertThat(sent(node, UsageQuery.ofDays(MARCH, "city", 9))).isEmpty();
        }
    }

    @Test
    void countsWaitInMemoryWhileTheDatabaseIsAwayAndAreAddedOnce() throws Exception {
        Files.writeString(folder.resolve("data"), "a file where the folder should be");
        try (BookkeepingFixture node = new BookkeepingFixture(folder, "")) {
            node.deliver(node.route(7), 2);
            assertThat(sent(node, UsageQuery.ofDays(MARCH, "", 9))).containsExactly("2026-03-31 : 1 2 10");
            node.deliver(node.route(7), 1);

            Files.delete(folder.resolve("data"));
            await().atMost(Duration.ofSeconds(30))
                    .ignoreExceptions()
                    .until(() -> node.usage.flush().get() != null);

            assertThat(sent(node, UsageQuery.ofDays(MARCH, "", 9))).containsExactly("2026-03-31 : 2 3 20");
        }
    }

    @Test
    void aBatchThatIsSentAgainIsNotAddedAgain() throws Exception {
        try (BookkeepingFixture node = new BookkeepingFixture(folder, "")) {
            node.route(1);
        }
        SortedMap<UsageKey, Amounts> batch = new TreeMap<>(UsageKey.IN_ORDER);
        batch.put(new UsageKey("2026-03-02", SENT, ""), new Amounts(1, 0, 0, 0, 0));
        try (Connection file = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("data/usage.db"))) {
            UsageTable table = new UsageTable(file);
            for (long serial : new long[] {1, 1, 2, 2}) table.addOnce(new Usage.LastSave("a", 5, 0), serial, batch);

            assertThat(table.totalOf(SENT, MARCH).telegrams()).isEqualTo(2);
        }
    }

    @Test
    void aClientsTelegramIsOnePartBothWaysAndUsesUpAQuotaOfParts() throws Exception {
        Address client = new Address(new ClientName("cad"), 8000);
        try (BookkeepingFixture node = new BookkeepingFixture(folder, """
                applications.police {
                  gateways.8000 { service = app, subscribers = cad }
                  clients.cad.token = "0123456789abcdef"
                  quotas.8000.parts = 1
                }""")) {
            Telegram item = node.deliver((Telegram) node.route(client, Precedence.ORDINARY), 0);
            Arrival.Received answer = new Arrival.Received(Service.APP, client.subscriber(), 0, item.body(), 0);
            node.usage.listener().onArrived(item.id(), node.settings.gateways().get(8000), answer);

            assertThat(node.route(client, Precedence.ORDINARY)).isInstanceOf(RoutingDecision.Drop.class);
            node.usage.flush().join();
            assertThat(node.usage
                            .rows(UsageQuery.ofSubscribers(MARCH, "", 9))
                            .join()
                            .rows())
                    .extracting(row -> row.amounts().parts())
                    .containsExactly(1L, 1L);
        }
    }

    @Test
    void aQuotaCountsWaitingCopiesRefundsDropsOutlivesARestartAndEndsWithItsMonth() throws Exception {
        String quota = "applications.police.quotas.100 { parts = 5, warn-at = 0.6 }";
        try (BookkeepingFixture node = new BookkeepingFixture(folder, quota)) {
            node.deliver(node.route(1), 2);
            assertThat(node.usage.quotas().uses().get(0).level()).isEqualTo(Quotas.Level.OK);
            Telegram waiting = node.route(1);
            assertThat(node.usage.quotas().uses().get(0).level()).isEqualTo(Quotas.Level.WARNING);
            assertThat(List.of(passes(node), passes(node), passes(node))).containsExactly(true, true, false);

            node.usage
                    .listener()
                    .onDropped(new Dropped(
                            Place.gateway(100),
                            Dropped.Point.DELIVERY,
                            DropReason.EXPIRED,
                            null,
                            TelegramDetails.of(waiting)));
            node.usage.flush().join();
            assertThat(List.of(passes(node), passes(node))).containsExactly(true, false);
        }
        try (BookkeepingFixture node = new BookkeepingFixture(folder, quota)) {
            assertThat(node.route(1, Precedence.ORDINARY))
                    .isInstanceOfSatisfying(
                            RoutingDecision.Drop.class,
                            drop -> assertThat(drop.reason()).isEqualTo(DropReason.OVER_QUOTA));
            assertThat(node.route(1, Precedence.EMERGENCY)).isInstanceOf(Telegram.class);
            node.usage.tick();

            node.nowMs.addAndGet(Duration.ofHours(4).toMillis());
            node.usage.tick();
            assertThat(node.usage.quotas().uses().get(0).used()).isZero();
            assertThat(passes(node)).isTrue();
        }
    }
}
