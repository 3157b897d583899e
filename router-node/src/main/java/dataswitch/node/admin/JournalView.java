package dataswitch.node.admin;

import dataswitch.actors.journal.Gap;
import dataswitch.protocol.Words;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One page of the journal as the API shows it.
 *
 * @param next the cursor of the next page, or null. A page may be short, or even empty, and still have one.
 * @param searchedFor what the text for the subscriber was taken for
 * @param keptSince the journal knows nothing of earlier telegrams
 * @param missingNodes the nodes whose part of the journal could not be read
 * @param silentNodes the members that did not answer. With PostgreSQL only their last second is missing.
 */
public record JournalView(
        List<Entry> entries,
        @Nullable String next,
        List<String> searchedFor,
        @Nullable String keptSince,
        List<GapView> gaps,
        List<String> missingNodes,
        List<String> silentNodes) {
    /**
     * One copy. What does not apply, or may not be shown, is null.
     *
     * @param application the sender's, at the time
     * @param link the link by which it left, or else the link by which it came
     * @param waitingFor what holds up a copy that is waiting
     */
    public record Entry(
            String id,
            int copy,
            String time,
            String state,
            @Nullable String reason,
            @Nullable String waitingFor,
            @Nullable EndpointView source,
            @Nullable EndpointView destination,
            @Nullable String application,
            @Nullable String destinationApplication,
            int size,
            int parts,
            @Nullable String link,
            StepView.@Nullable Drop drop,
            StepView.@Nullable Body body,
            List<EntryStep> steps) {}

    /** {@code member} is the radio that has sent the report, if the copy went to a group. */
    public record EntryStep(
            String time,
            String node,
            String step,
            @Nullable String stage,
            @Nullable EndpointView member,
            String detail) {}

    /** {@code lostSteps} is null if their number is not known. */
    public record GapView(
            String node,
            String from,
            String to,
            String cause,
            @Nullable Long lostSteps) {
        static GapView of(Gap gap) {
            return new GapView(
                    gap.node(),
                    Json.time(Instant.ofEpochMilli(gap.fromMs())),
                    Json.time(Instant.ofEpochMilli(gap.toMs())),
                    Words.of(gap.cause()),
                    gap.steps() == 0 ? null : gap.steps());
        }
    }

    /** Says in sentences what the answer lacks. */
    public List<String> warnings() {
        List<String> lines = new ArrayList<>();
        missingNodes.forEach(
                node -> lines.add("The journal of node " + node + " cannot be read, so its part is missing."));
        silentNodes.stream()
                .filter(node -> !missingNodes.contains(node))
                .forEach(node -> lines.add("Node " + node + " does not answer, so its latest steps may be missing."));
        for (GapView gap : gaps) {
            String what = gap.lostSteps != null
                    ? "lost " + gap.lostSteps + " steps"
                    : gap.cause.equals(Words.of(Gap.Cause.CRASH))
                            ? "ended abruptly, and may have lost steps"
                            : "cannot write its steps";
            lines.add("There is a gap from " + gap.from + " to " + gap.to + ": node " + gap.node + " " + what + ".");
        }
        return lines;
    }
}
