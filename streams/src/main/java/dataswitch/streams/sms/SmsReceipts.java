package dataswitch.streams.sms;

import dataswitch.streams.link.DeliveryStage;
import dataswitch.streams.link.DeliveryTracker;
import dataswitch.streams.link.LinkObserver;
import dataswitch.streams.link.LruMap;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/**
 * Matches delivery receipts to the messages that an SMS link has sent. For the link's thread. Unlike a TETRA report, a
 * receipt is final, so a message is forgotten when its receipt comes.
 */
public final class SmsReceipts {
    private record AwaitedPart(DeliveryTracker tracker, int part) {
        void end(Outcome outcome) {
            tracker.onPartReached(
                    part, outcome.delivered ? DeliveryStage.RECEIVED : DeliveryStage.FAILED, outcome.status);
        }
    }

    private record EarlyReceipt(QuotedId quoted, Outcome outcome) {}

    /** What a final receipt says. */
    public record Outcome(boolean delivered, String status) {}

    private final LruMap<String, AwaitedPart> byId = new LruMap<>(65_536);
    private final LinkObserver observer;

    /** A receipt that comes on another connection can overtake the response that gives its message's id. */
    private final LruMap<String, EarlyReceipt> earlyReceipts;

    public SmsReceipts(LinkObserver observer, boolean idsAreUnique) {
        this.observer = observer;
        this.earlyReceipts = new LruMap<>(idsAreUnique ? 256 : 0);
    }

    void expect(String id, DeliveryTracker tracker, int part) {
        AwaitedPart awaited = new AwaitedPart(tracker, part);
        for (Iterator<EarlyReceipt> all = earlyReceipts.values().iterator(); all.hasNext(); ) {
            EarlyReceipt early = all.next();
            if (!early.quoted.names(id, tracker.reporter().destination())) continue;
            all.remove();
            awaited.end(early.outcome);
            return;
        }
        byId.put(QuotedId.normalize(id), awaited);
    }

    /** Call this when no response is outstanding. An old receipt could otherwise end a later message by chance. */
    public void forgetEarlyReceipts() {
        earlyReceipts.values().clear();
    }

    /** Returns true if a message to the receipt's handset waits for this receipt. */
    public boolean awaits(QuotedId quoted) {
        return keyOf(quoted).isPresent();
    }

    private Optional<String> keyOf(QuotedId quoted) {
        return quoted.spellings().stream()
                .filter(key -> Optional.ofNullable(byId.get(key))
                        .filter(it -> quoted.isFrom(it.tracker.reporter().destination()))
                        .isPresent())
                .findFirst();
    }

    public void onReceipt(QuotedId quoted, Outcome outcome) {
        end(keyOf(quoted).orElseGet(() -> QuotedId.normalize(quoted.id())), quoted, outcome);
    }

    public void onExactReceipt(String id, Outcome outcome) {
        end(QuotedId.normalize(id), new QuotedId(id, List.of(), false), outcome);
    }

    private void end(String key, QuotedId quoted, Outcome outcome) {
        AwaitedPart awaited = byId.remove(key);
        if (awaited != null) {
            awaited.end(outcome);
        } else {
            observer.count(LinkObserver.Event.REPORT_UNMATCHED);
            earlyReceipts.put(key, new EarlyReceipt(quoted, outcome));
        }
    }
}
