package dataswitch.actors.quorum;

import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FoundingRuleTest {
    /** Each letter is a seed. A capital among those heard is in a cluster. */
    @ParameterizedTest
    @CsvSource({
        "a,   a, '', 0, '',      FOUND",
        "abc, a, bc, 0, '',      FOUND",
        "abc, a, bc, 9, unheard, WAIT",
        "abc, b, ac, 9, '',      WAIT",
        "abc, a, '', 9, '',      WAIT",
        "abc, b, c,  1, '',      WAIT",
        "abc, b, c,  9, '',      FOUND",
        "abc, a, bC, 9, '',      JOIN",
        "abc, d, '', 9, '',      WAIT",
        "ab,  a, '', 9, '',      WAIT",
        "ab,  b, '', 9, arbiter, ASK_ARBITER",
        "abc, a, b,  9, arbiter, ASK_ARBITER",
        "ab,  a, b,  0, arbiter, FOUND",
        "abc, c, '', 1, forced,  WAIT",
        "abc, c, '', 9, forced,  FOUND",
        "abc, c, A,  9, forced,  JOIN"
    })
    void theFirstOfAMajorityFounds(
            String seeds, String self, String heard, int waitedS, String mode, FoundingRule.Step step) {
        Map<String, Standing> standings = heard.chars()
                .boxed()
                .collect(toMap(
                        letter -> Character.toString(Character.toLowerCase(letter)),
                        letter -> Character.isUpperCase(letter) ? Standing.SERVING : Standing.WAITING));
        FoundingRule rule = new FoundingRule(self, mode.equals("arbiter"), mode.equals("forced"));

        Set<String> answered = mode.equals("unheard") ? Set.of() : standings.keySet();

        assertThat(rule.decide(
                        new SeedList(List.of(seeds.split("", 0)), 1), standings, answered, SECONDS.toNanos(waitedS)))
                .isEqualTo(step);
    }
}
