package dataswitch.actors.journal;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.TelegramId;
import dataswitch.protocol.TetraAddress;
import dataswitch.streams.CopyId;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JournalEntryTest {
    private static final CopyId COPY = new CopyId(new TelegramId(0, 1), 0);
    private static final Step.Route ROUTE = new Step.Route(6400, "a", 130, "a", 3600);

    /** Each step is its kind or stage, one second after the last. A prefix names another run or link, or a member. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            arrived                                          | 10   | WAITING
            dead:arrived                                     | 10   | UNKNOWN
            arrived                                          | 4000 | UNKNOWN
            dead:arrived dead:stored                         | 2    | WAITING
            dead:arrived dead:stored                         | 10   | UNKNOWN
            arrived stored dead:found_in_store               | 10   | UNKNOWN
            arrived dead:found_in_store found_in_store       | 10   | WAITING
            dead:arrived dead:stored                         | 4000 | UNKNOWN
            dead:arrived found_in_store                      | 10   | WAITING
            arrived handed_on                                | 2    | WAITING
            arrived handed_on                                | 10   | UNKNOWN
            arrived dead:taken_over handed_on                | 3    | UNKNOWN
            dead:arrived taken_over dead:handed_on           | 10   | WAITING
            arrived dead:taken_over                          | 10   | WAITING
            arrived located                                  | 10   | SENT
            arrived failed dropped                           | 10   | DROPPED
            arrived part_sent sent                           | 10   | SENT
            dead:arrived dead:part_sent dead:sent            | 100  | UNCONFIRMED
            arrived part_sent sent forwarded                 | 100  | SENT
            arrived part_sent sent unconfirmed               | 10   | UNCONFIRMED
            arrived part_sent sent unconfirmed received      | 100  | RECEIVED
            arrived part_sent sent consumed                  | 100  | RECEIVED
            arrived part_sent sent failed                    | 100  | FAILED
            arrived stored found_in_store failed postponed   | 10   | WAITING
            arrived stored failed postponed sent             | 10   | SENT
            arrived part_sent unconfirmed part_sent sent     | 10   | SENT
            arrived part_sent unconfirmed part_sent sent     | 100  | UNCONFIRMED
            arrived part_sent failed part_sent sent          | 10   | SENT
            arrived part_sent other:part_sent sent failed    | 10   | SENT
            arrived other:part_sent sent unconfirmed         | 10   | SENT
            arrived other:part_sent part_sent sent failed    | 10   | FAILED
            arrived failed part_sent sent                    | 10   | FAILED
            arrived sent member:failed                       | 10   | SENT
            arrived sent member:failed member:received       | 10   | RECEIVED
            """)
    void theStateFollowsFromTheSteps(String written, int nowS, CopyState state) {
        List<LoggedStep> steps = new ArrayList<>();
        for (String word : written.split(" ", -1)) steps.add(step(word, steps.size()));
        Collections.reverse(steps);

        assertThat(JournalEntry.of(COPY, steps)
                        .orElseThrow()
                        .state(Instant.ofEpochSecond(nowS), logged -> logged.run() == 1))
                .isEqualTo(state);
    }

    private static LoggedStep step(String written, int second) {
        String word = written.substring(written.indexOf(':') + 1);
        StepKind kind = Stream.of(StepKind.values())
                .filter(known -> known.name().equalsIgnoreCase(word))
                .findAny()
                .orElse(StepKind.REPORTED);
        Step.Ends ends =
                new Step.Ends(ROUTE, null, TetraAddress.of(written.startsWith("member:") ? 7001 : 9000), "", 1);
        String link = written.startsWith("other:") ? "other" : "radio";
        Step.Detail detail = new Step.Detail(word, "", "", link, 1, kind == StepKind.PART_SENT ? 60 : 0, Bytes.EMPTY);
        return new LoggedStep(
                "node", written.startsWith("dead:") ? 2 : 1, new Step(COPY, kind, second * 1_000_000L, ends, detail));
    }
}
