package dataswitch.actors.journal;

import dataswitch.streams.link.DeliveryStage;
import org.jspecify.annotations.Nullable;

/**
 * Judges the reports, other than of receipt, that concern a copy's last try. Receipts and the journal share this rule.
 *
 * <p>A link that gives a copy back may later go on where it stopped, or it or another link may start again. It also
 * still reports on the parts that it has sent. So tries are told apart by their link, and by the count of their parts.
 */
public final class LastTry {
    private String link = "";
    private int partsSent;
    private boolean isRepeated;
    private @Nullable CopyState verdict;
    private int partsSentAtVerdict;

    /** {@code parts} is how many parts the whole copy takes. */
    public void onPartSent(String onLink, int parts) {
        if (isOther(onLink)) {
            partsSent = 0;
            verdict = null;
        }
        link = onLink;
        int partsOfEarlierTries = ++partsSent - parts;
        isRepeated = partsOfEarlierTries > 0;
        // A new part starts a new wait for the report.
        if (verdict == CopyState.UNCONFIRMED || (isRepeated && partsSentAtVerdict <= partsOfEarlierTries)) {
            verdict = null;
        }
    }

    /**
     * For a report from the destination itself. {@code fromLink} is empty if it is not known. A link that has sent a
     * part twice may time out for the first time, so then only the caller's own deadline counts.
     */
    public void onReported(String fromLink, DeliveryStage stage) {
        if (stage == DeliveryStage.FAILED && !isOther(fromLink)) {
            judge(CopyState.FAILED);
        } else if (stage == DeliveryStage.FORWARDED && verdict != CopyState.FAILED) {
            judge(CopyState.SENT);
        } else if (stage == DeliveryStage.UNCONFIRMED && verdict == null && !isRepeated && !isOther(fromLink)) {
            judge(CopyState.UNCONFIRMED);
        }
    }

    private boolean isOther(String name) {
        return !link.isEmpty() && !name.isEmpty() && !link.equals(name);
    }

    private void judge(CopyState state) {
        verdict = state;
        partsSentAtVerdict = partsSent;
    }

    /** Null while no report has decided. */
    public @Nullable CopyState verdict() {
        return verdict;
    }
}
