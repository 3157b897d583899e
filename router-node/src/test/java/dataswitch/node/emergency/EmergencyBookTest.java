package dataswitch.node.emergency;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.gateway.Alarm;
import dataswitch.actors.location.PositionRecord;
import dataswitch.node.admin.Json;
import dataswitch.protocol.Address;
import dataswitch.protocol.TelegramId;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.location.LocationReport;
import dataswitch.protocol.location.Reason;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The rules of emergencies, with books that stand for the nodes of a cluster. */
class EmergencyBookTest {
    private final AtomicLong nowMs = new AtomicLong(1_000_000);
    private final InstantSource clock = () -> Instant.ofEpochMilli(nowMs.get());
    private final EmergencyBook one = new EmergencyBook("one", clock);
    private final EmergencyBook two = new EmergencyBook("two", clock);

    private Alarm alarm(String application, int issi, long timeMs) {
        LocationReport report = LocationReport.of(clock.instant(), Optional.empty(), Reason.EMERGENCY);
        PositionRecord arrived = PositionRecord.of(application, new Address(TetraAddress.of(issi), 10), report, timeMs);
        return new Alarm(new TelegramId(nowMs.incrementAndGet(), 0), 0, arrived, Alarm.Source.LOCATION, "");
    }

    /** Returns the id that the report's emergency gets if it is new. */
    private String report(EmergencyBook book, int issi) {
        Alarm alarm = alarm("police", issi, nowMs.get());
        assertThat(book.report(alarm)).isTrue();
        return alarm.telegramId().toString();
    }

    private Emergency.Step step(String by) {
        return new Emergency.Step(by, nowMs.incrementAndGet(), "", "");
    }

    private void finish(EmergencyBook book, String id) {
        book.acknowledge(id, step("desk"));
        assertThat(book.close(id, step("desk"), null)).isTrue();
    }

    private static List<Emergency> all(EmergencyBook book) {
        return book.changesAfter(0, Integer.MAX_VALUE).entries();
    }

    /** Goes through JSON, as between nodes. */
    private static void send(EmergencyBook from, EmergencyBook to) {
        to.merge(all(from).stream()
                .map(entry -> Json.parse(Json.write(entry), Emergency.class).orElseThrow())
                .toList());
    }

    private void exchange() {
        send(one, two);
        send(two, one);
        assertThat(all(one)).containsExactlyInAnyOrderElementsOf(all(two));
    }

    @Test
    void twoNodesThatRaiseTheSameRadioShowAndCloseOneEmergency() {
        String first = report(one, 7001);
        String second = report(two, 7001);
        exchange();
        assertThat(two.active()).singleElement().returns(first, Emergency::id).returns(2L, Emergency::reports);

        finish(two, second);
        exchange();
        assertThat(one.active()).isEmpty();
        assertThat(one.closed()).singleElement().returns(first, Emergency::id).returns(2L, Emergency::reports);
    }

    @Test
    void ofTwoOperatorsTheEarlierCountsOnBothNodes() {
        String id = report(one, 7001);
        exchange();
        Emergency.Step earlier = step("two's");
        two.acknowledge(id, earlier);
        one.acknowledge(id, step("one's"));
        exchange();
        assertThat(one.find(id).orElseThrow().acknowledged()).isEqualTo(earlier);

        earlier = step("one's");
        one.close(id, earlier, null);
        two.close(id, step("two's"), null);
        exchange();
        assertThat(two.find(id).orElseThrow().closed()).isEqualTo(earlier);
    }

    @Test
    void aReportThatTheClosingOperatorHasNotSeenOpensANewEmergencyEvenIfItsClockIsBehind() {
        String id = report(one, 7001);
        exchange();
        nowMs.addAndGet(60_000);
        report(one, 7001);
        finish(one, id);
        Alarm unseen = alarm("police", 7001, 0);
        two.report(unseen);
        one.takeRaised();
        exchange();

        String next = unseen.telegramId().toString();
        assertThat(one.active())
                .singleElement()
                .returns(next, Emergency::id)
                .returns(Emergency.State.OPEN, Emergency::state);
        assertThat(one.takeRaised()).isEmpty();
        assertThat(two.takeRaised()).containsExactly(new EmergencyBook.Raised(next, true));
    }

    @Test
    void aNodeThatWasAwayNeitherHidesANewEmergencyNorBringsBackAnErasedOne() {
        String old = report(one, 7001);
        one.acknowledge(old, step("desk"));
        exchange();
        finish(one, old);
        one.erase("7001");
        String fresh = report(one, 7001);

        two.merge(List.of(one.find(fresh).orElseThrow()));
        assertThat(two.active()).singleElement().returns(Emergency.State.OPEN, Emergency::state);
        send(two, one);
        exchange();
        assertThat(two.active()).extracting(Emergency::id).containsExactly(fresh);
        assertThat(all(two))
                .filteredOn(entry -> entry.id().equals(old))
                .singleElement()
                .extracting(Json::write)
                .asString()
                .doesNotContain("7001", "desk");
    }

    @Test
    void nodesAgreeAfterAnyOrderOfStepsAndNoReportIsLeftWithoutAnEmergency() {
        Random random = new Random(1);
        for (int round = 0; round < 300; round++) {
            List<EmergencyBook> books = Stream.of("a", "b", "c")
                    .map(name -> new EmergencyBook(name, clock))
                    .toList();
            boolean isUnseen = false;
            for (int turn = 0; turn < 25; turn++) {
                EmergencyBook book = books.get(random.nextInt(3));
                String id = book.active().isEmpty() ? "" : book.active().get(0).id();
                switch (random.nextInt(5)) {
                    case 0 -> {
                        report(book, 7001);
                        isUnseen = true;
                    }
                    case 1 -> book.acknowledge(id, step("desk"));
                    case 2 -> isUnseen &= !(hasLatestReport(book, books) && book.close(id, step("desk"), null));
                    case 3 -> {
                        if (!hasLatestReport(book, books)) book.close(id, step("desk"), null);
                    }
                    default -> books.get(random.nextInt(3)).merge(all(book));
                }
            }
            for (int i = 0; i < 3; i++) books.forEach(from -> books.forEach(to -> to.merge(all(from))));
            for (EmergencyBook book : books) {
                assertThat(all(book)).containsExactlyInAnyOrderElementsOf(all(books.get(0)));
                assertThat(book.active()).as("round " + round).hasSizeBetween(isUnseen ? 1 : 0, 1);
            }
        }
    }

    private static boolean hasLatestReport(EmergencyBook book, List<EmergencyBook> books) {
        long latestMs = books.stream()
                .flatMap(it -> all(it).stream())
                .mapToLong(it -> it.last().timeMs())
                .max()
                .orElse(0);
        return book.active().stream().anyMatch(it -> it.last().timeMs() == latestMs);
    }

    @Test
    void aFullApplicationStillGetsRepeatsAndLeavesRoomForOthers() {
        String first = report(one, 1);
        for (int issi = 2; issi <= EmergencyBook.MAX_ACTIVE; issi++) report(one, issi);

        assertThat(one.report(alarm("police", 9999, nowMs.get()))).isFalse();
        assertThat(one.report(alarm("medical", 9999, nowMs.get()))).isTrue();
        report(one, 1);
        assertThat(one.find(first).orElseThrow().reports()).isEqualTo(2);
        finish(one, first);
        report(one, 9999);
    }

    @Test
    void onlyClosedEmergenciesAreForgottenTheOldestFirst() {
        String open = report(one, 1);
        List<String> closed = new ArrayList<>();
        for (int i = 0; i <= EmergencyBook.MAX_CLOSED; i++) {
            closed.add(report(one, 2));
            finish(one, closed.get(i));
        }
        assertThat(one.forgotten()).containsExactly(closed.get(0));

        nowMs.addAndGet(EmergencyBook.KEEP_CLOSED.toMillis() + 1);
        one.forgetOldest();
        assertThat(all(one)).extracting(Emergency::id).containsExactly(open);
    }
}
