package dataswitch.node.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.campaign.History.Answer;
import dataswitch.node.campaign.History.Ending;
import dataswitch.node.campaign.History.Kind;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The campaign's checker, on made-up histories. Node 1 takes all telegrams in, and node 2 delivers them. */
class CheckerTest {
    private static final String DESTINATION = "127.0.1.1";

    private final History history = new History();

    /** Sends a telegram every 100 ms for a minute. Telegram 300 has this answer and this many arrivals. */
    private void send(Kind kind, Answer answer, int arrivals) {
        for (int number = 0; number < 600; number++) {
            Answer usual = kind == Kind.ANSWERED ? Answer.YES : Answer.NONE;
            history.sent.add(
                    new History.Sent(number, kind, 1, DESTINATION, 100L * number, number == 300 ? answer : usual));
            for (int i = 0; i < (number == 300 ? arrivals : 1); i++) {
                history.arrived.add(new History.Arrived(number, DESTINATION, 2, 100L * number + 1));
            }
        }
    }

    private void end(int node, long atMs, Ending ending, Fault.Kind cause) {
        history.runs.add(new History.Run(node, 0, atMs, atMs, ending));
        history.troubles.add(new History.Trouble(atMs, atMs + 10_000, Map.of(new Fault(cause, node, 0, 2), atMs)));
    }

    private String brokenRules() {
        Violations violations = new Violations();
        new Checker(history, new Plan(3, false, List.of())).check(violations);
        return String.join("; ", violations.rules());
    }

    @ParameterizedTest
    @CsvSource({
        "MEMORY,   NONE, 1, 2, 30500, KILLED,  ''",
        "MEMORY,   NONE, 0, 2, 30500, KILLED,  ''",
        "MEMORY,   NONE, 0, 3, 30500, KILLED,  lost although no node died with it",
        "MEMORY,   NONE, 0, 2, 50000, KILLED,  lost although no node died with it",
        "MEMORY,   NONE, 0, 2, 29000, KILLED,  lost although no node died with it",
        "MEMORY,   NONE, 0, 2, 30500, STOPPED, lost although no node died with it",
        "MEMORY,   NONE, 2, 2, 30500, STOPPED, doubled although no node died with it",
        "STORED,   NONE, 0, 2, 30500, KILLED,  lost although no node died with it",
        "ANSWERED, YES,  0, 1, 30500, KILLED,  confirmed but lost",
        "ANSWERED, NO,   1, 1, 30500, KILLED,  refused but delivered",
        "ANSWERED, YES,  2, 2, 30500, KILLED,  ''",
        "ANSWERED, YES,  3, 2, 30500, KILLED,  more stored doubles than deaths of nodes"
    })
    void onlyTheDeathOfItsNodeExcusesATelegram(
            Kind kind, Answer answer, int arrivals, int node, long endMs, Ending ending, String broken) {
        send(kind, answer, arrivals);
        end(node, endMs, ending, ending == Ending.KILLED ? Fault.Kind.KILL : Fault.Kind.STOP);

        assertThat(brokenRules()).isEqualTo(broken);
    }

    @Test
    void aLateArrivalIsOutOfOrder() {
        send(Kind.MEMORY, Answer.NONE, 0);
        history.arrived.add(new History.Arrived(300, DESTINATION, 2, 70_000));

        assertThat(brokenRules()).isEqualTo("out of order");
    }

    @ParameterizedTest
    @EnumSource(names = {"FREEZE", "KILL", "STOP", "CRASH_DATABASE"})
    void aShortPauseOrOneLostNodeIsNoCauseToExit(Fault.Kind fault) {
        end(1, 1000, Ending.EXITED, fault);

        assertThat(brokenRules()).isEqualTo("a node exited without cause");
    }
}
