package dataswitch.loadtest.load;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * What became of a replay's telegrams, by the switch's journal. The counts by state and reason are of copies.
 *
 * @param states by the journal's state
 * @param neverArrived telegrams that were played, but that the switch has not counted
 * @param unfollowed telegrams of which the journal does not say how they ended
 * @param others telegrams of other senders that arrived meanwhile, and are in none of the figures
 * @param doubts why the figures may be incomplete or not the replay's own, in sentences
 */
public record Outcomes(
        Map<String, Long> states,
        List<Drop> drops,
        long neverArrived,
        long unfollowed,
        long others,
        List<String> doubts) {
    /** The copies that were dropped for one reason and cause. */
    public record Drop(String reason, long count, String cause, String cure) {}

    /** What is lost for good: dropped by the switch, failed in the network, or lost on the way to the switch. */
    long dropped() {
        return in("dropped") + in("failed") + neverArrived;
    }

    /** The check that every threshold implies: that all was seen. It is listed only if it is missed. */
    List<Thresholds.Check> unmetByDoubt() {
        if (unfollowed == 0 && doubts.isEmpty()) return List.of();
        String measured = unfollowed > 0 ? FigureFormat.count(unfollowed) + " not followed" : "not with certainty";
        return List.of(new Thresholds.Check("followed", "all", measured, false));
    }

    private long in(String state) {
        return states.getOrDefault(state, 0L);
    }

    /** For the summary. */
    List<String> causesOfLoss() {
        List<String> causes = new ArrayList<>();
        drops.stream()
                .limit(2)
                .forEach(drop -> causes.add(
                        "The switch dropped " + FigureFormat.count(drop.count) + " because " + drop.cause + "."));
        if (neverArrived > 0) causes.add(FigureFormat.telegrams(neverArrived) + " never reached the switch.");
        if (in("failed") > 0) causes.add("The network could not deliver " + FigureFormat.count(in("failed")) + ".");
        if (in("waiting") > 0) {
            causes.add("When the replay ended, the switch still held " + FigureFormat.count(in("waiting"))
                    + ". They count as lost.");
        }
        return causes;
    }

    List<String> findings() {
        List<String> findings = new ArrayList<>();
        if (!states.isEmpty()) {
            findings.add(states.entrySet().stream()
                    .map(state -> FigureFormat.count(state.getValue()) + " " + state.getKey())
                    .collect(joining(", ", "The journal has these copies: ", ".")));
        }
        drops.forEach(drop -> findings.add("Dropped " + FigureFormat.count(drop.count) + " as " + drop.reason + ": "
                + drop.cause + ". " + drop.cure));
        if (neverArrived > 0) {
            findings.add("Lost before the switch: " + FigureFormat.count(neverArrived) + ". The target refused them,"
                    + " is no endpoint of this switch, or was overloaded.");
        }
        if (others > 0) {
            findings.add("Other traffic, which is not in these figures: " + FigureFormat.telegrams(others) + ".");
        }
        findings.addAll(doubts);
        return findings;
    }
}
