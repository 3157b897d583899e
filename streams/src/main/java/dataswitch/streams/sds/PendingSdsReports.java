package dataswitch.streams.sds;

import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.DeliveryStatus;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.streams.link.LinkObserver;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The reports and acknowledgements that a link owes, oldest first. Any thread may add one. */
final class PendingSdsReports {
    private static final int MAX_OWED = 256;

    /** One of them. */
    record Owed(TetraAddress to, SdsMessage message) {}

    private final LinkState link;
    private final Runnable wake;
    private final Map<Owed, Long> sinceNs = new LinkedHashMap<>();

    PendingSdsReports(LinkState link, Runnable wake) {
        this.link = link;
        this.wake = wake;
    }

    /** The switch consumes a message as it receives it, by passing it on. */
    synchronized void answer(TetraAddress to, SdsMessage.Transfer transfer) {
        if (transfer.reports().wantsReceived()) {
            add(to, new SdsMessage.Report(transfer.pi(), false, DeliveryStatus.RECEIVED, transfer.reference()));
        }
        if (transfer.reports().wantsConsumed()) {
            add(to, new SdsMessage.Report(transfer.pi(), false, DeliveryStatus.CONSUMED, transfer.reference()));
        }
    }

    synchronized void add(TetraAddress to, SdsMessage message) {
        if (sinceNs.size() < MAX_OWED) sinceNs.putIfAbsent(new Owed(to, message), link.nowNs());
        else link.observer().count(LinkObserver.Event.REPORT_ABANDONED);
        wake.run();
    }

    synchronized @Nullable Owed first() {
        return sinceNs.keySet().stream().findFirst().orElse(null);
    }

    synchronized void settle(Owed owed, boolean sent) {
        sinceNs.remove(owed);
        link.observer().count(sent ? LinkObserver.Event.REPORT_SENT : LinkObserver.Event.REPORT_ABANDONED);
    }

    /** Lets the others go first. */
    synchronized void postpone(Owed owed) {
        Long since = sinceNs.remove(owed);
        if (since != null) sinceNs.put(owed, since);
    }

    synchronized void abandonOwedBy(long timeNs) {
        sinceNs.entrySet().stream()
                .filter(entry -> entry.getValue() - timeNs <= 0)
                .map(Map.Entry::getKey)
                .toList()
                .forEach(owed -> settle(owed, false));
    }
}
