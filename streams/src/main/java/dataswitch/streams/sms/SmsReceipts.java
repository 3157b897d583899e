package dataswitch.streams.sms;

import dataswitch.streams.link.DeliveryStage;
import dataswitch.streams.link.DeliveryTracker;
import dataswitch.streams.link.LinkObserver;
import dataswitch.streams.link.LruMap;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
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

    /** What a final receipt says. */
    public record Outcome(boolean delivered, String status) {}

    private final LruMap<String, AwaitedPart> byId = new LruMap<>(65_536);
    private final LinkObserver observer;

    /** A receipt that comes on another connection can overtake the response that gives its message's id. */
    private final LruMap<String, Outcome> earlyReceipts;

    public SmsReceipts(LinkObserver observer, boolean idsAreUnique) {
        this.observer = observer;
        this.earlyReceipts = new LruMap<>(idsAreUnique ? 256 : 0);
    }

    void expect(String id, DeliveryTracker tracker, int part) {
        AwaitedPart awaited = new AwaitedPart(tracker, part);
        Outcome outcome = earlyReceipts.remove(normalize(id));
        if (outcome == null) byId.put(normalize(id), awaited);
        else awaited.end(outcome);
    }

    /**
     * Matches loosely. Centres may quote an id in another case, with other leading zeros, or in decimal instead of hex
     * and the reverse.
     */
    public void onReceipt(String id, String handset, Outcome outcome) {
        List<String> spellings = new ArrayList<>(List.of(normalize(id)));
        if (id.matches("\\d{1,40}")) spellings.add(new BigInteger(id).toString(16));
        if (id.matches("\\p{XDigit}{1,40}")) spellings.add(new BigInteger(id, 16).toString());
        String ending = handset.substring(Math.max(0, handset.length() - 6));
        Optional<String> match = spellings.stream()
                .filter(key -> Optional.ofNullable(byId.get(key))
                        .filter(it ->
                                it.tracker.reporter().destination().toString().endsWith(ending))
                        .isPresent())
                .findFirst();
        onExactReceipt(match.orElse(id), outcome);
    }

    public void onExactReceipt(String id, Outcome outcome) {
        AwaitedPart awaited = byId.remove(normalize(id));
        if (awaited != null) {
            awaited.end(outcome);
        } else {
            observer.count(LinkObserver.Event.REPORT_UNMATCHED);
            earlyReceipts.put(normalize(id), outcome);
        }
    }

    private static String normalize(String id) {
        return id.toLowerCase(Locale.ROOT).replaceFirst("^0+(?=.)", "");
    }
}
