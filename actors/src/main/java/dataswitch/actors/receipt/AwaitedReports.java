package dataswitch.actors.receipt;

import static java.util.Objects.requireNonNullElse;

import dataswitch.actors.journal.CopyState;
import dataswitch.actors.journal.LastTry;
import dataswitch.actors.telegram.Telegram;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.Carriage;
import dataswitch.streams.CopyId;
import dataswitch.streams.link.DeliveryStage;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The copies whose receipt depends on a link's report. The link's node also settles the copy, so a copy's events all
 * come here. Not thread-safe.
 */
final class AwaitedReports {
    /** The link's own timer gets the first chance to say that no report came. */
    private static final Duration GRACE = Duration.ofSeconds(5);

    private static final class Awaited {
        final CopyEnd end;
        final Subscriber destination;
        final LastTry lastTry = new LastTry();
        boolean isReceived;
        boolean isReportExpected;
        boolean hasLeft;
        long dueNs;

        Awaited(Telegram telegram) {
            this.end = CopyEnd.of(telegram, CopyState.SENT);
            this.destination = telegram.destination().subscriber();
        }

        @Nullable
        CopyState verdict() {
            return isReceived ? CopyState.RECEIVED : lastTry.verdict();
        }
    }

    private final Map<CopyId, Awaited> byCopy = new LinkedHashMap<>();
    private final int maxCount;
    private final Consumer<CopyEnd> ended;

    /** Beyond {@code maxCount}, the copy that has waited longest ends as unconfirmed. */
    AwaitedReports(int maxCount, Consumer<CopyEnd> ended) {
        this.maxCount = maxCount;
        this.ended = ended;
    }

    void onPartSent(Telegram telegram, Carriage carriage, long nowNs) {
        Duration reportWithin = carriage.reportWithin();
        Awaited awaited = byCopy.computeIfAbsent(telegram.copyId(), first -> new Awaited(telegram));
        awaited.lastTry.onPartSent(carriage.link(), carriage.parts());
        awaited.isReportExpected = !reportWithin.isZero();
        awaited.dueNs = nowNs + reportWithin.plus(GRACE).toNanos();
        if (byCopy.size() > maxCount) {
            byCopy.values().stream()
                    .filter(it -> it.hasLeft)
                    .findFirst()
                    .ifPresent(it -> end(it, CopyState.UNCONFIRMED));
        }
    }

    /**
     * A report that comes before the copy has left is only noted, because the copy may yet be sent again. One member of
     * a group is enough for "received", but not for a failure. The journal judges in the same way.
     */
    void onReported(CopyId copyId, String link, Subscriber from, DeliveryStage stage) {
        Awaited awaited = byCopy.get(copyId);
        if (awaited == null) return;
        if (stage == DeliveryStage.RECEIVED || stage == DeliveryStage.CONSUMED) {
            awaited.isReceived = true;
        } else if (from.equals(awaited.destination)) {
            awaited.lastTry.onReported(link, stage);
        }
        CopyState verdict = awaited.verdict();
        if (awaited.hasLeft && verdict != null) end(awaited, verdict);
    }

    /** The copy has left the switch. {@code stateWithoutLink} is its end if no link has sent it. */
    void onDelivered(Telegram telegram, CopyState stateWithoutLink) {
        Awaited awaited = byCopy.get(telegram.copyId());
        if (awaited == null) {
            ended.accept(CopyEnd.of(telegram, stateWithoutLink));
        } else if (awaited.verdict() != null || !awaited.isReportExpected) {
            end(awaited, requireNonNullElse(awaited.verdict(), CopyState.SENT));
        } else {
            awaited.hasLeft = true;
        }
    }

    /** For a try that the store will repeat, and for a copy that is dropped or goes to another node. */
    void forget(CopyId copyId) {
        byCopy.remove(copyId);
    }

    /** Ends the copies whose report is overdue, or all that have left the switch. */
    void giveUp(long nowNs, boolean onAll) {
        byCopy.values().stream()
                .filter(it -> it.hasLeft && (onAll || nowNs - it.dueNs >= 0))
                .toList()
                .forEach(it -> end(it, CopyState.UNCONFIRMED));
    }

    private void end(Awaited awaited, CopyState state) {
        byCopy.remove(awaited.end.copyId());
        ended.accept(awaited.end.withState(state));
    }
}
