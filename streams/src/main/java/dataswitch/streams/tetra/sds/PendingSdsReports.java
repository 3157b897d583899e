package dataswitch.streams.tetra.sds;

import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.DeliveryStatus;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.streams.link.LinkObserver;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The delivery reports and acknowledgements that a link has yet to send, oldest first. Any thread may add to them. */
final class PendingSdsReports {
    private static final int MAX_PENDING = 256;

    /** A delivery report or an acknowledgement, and its destination. */
    record PendingReport(int gatewayId, TetraAddress to, SdsMessage message) {}

    private final TetraLinkState link;
    private final Runnable wake;
    private final Map<PendingReport, Long> addedAtNs = new LinkedHashMap<>();

    PendingSdsReports(TetraLinkState link, Runnable wake) {
        this.link = link;
        this.wake = wake;
    }

    /** The switch passes a message on as it receives it, so it reports "received" and "consumed" together. */
    synchronized void addRequestedReports(int gatewayId, TetraAddress to, SdsMessage.Transfer transfer) {
        if (transfer.reports().wantsReceived()) {
            add(
                    gatewayId,
                    to,
                    new SdsMessage.Report(transfer.pi(), false, DeliveryStatus.RECEIVED, transfer.reference()));
        }
        if (transfer.reports().wantsConsumed()) {
            add(
                    gatewayId,
                    to,
                    new SdsMessage.Report(transfer.pi(), false, DeliveryStatus.CONSUMED, transfer.reference()));
        }
    }

    synchronized void add(int gatewayId, TetraAddress to, SdsMessage message) {
        if (addedAtNs.size() < MAX_PENDING) {
            addedAtNs.putIfAbsent(new PendingReport(gatewayId, to, message), link.nowNs());
        } else link.observer().count(LinkObserver.Event.REPORT_ABANDONED);
        wake.run();
    }

    synchronized @Nullable PendingReport first() {
        return addedAtNs.keySet().stream().findFirst().orElse(null);
    }

    synchronized void settle(PendingReport report, boolean sent) {
        addedAtNs.remove(report);
        if (sent) link.observer().acknowledged(report.gatewayId, report.to);
        link.observer().count(sent ? LinkObserver.Event.REPORT_SENT : LinkObserver.Event.REPORT_ABANDONED);
    }

    /** Moves a report to the back of the queue. */
    synchronized void postpone(PendingReport report) {
        Long addedNs = addedAtNs.remove(report);
        if (addedNs != null) addedAtNs.put(report, addedNs);
    }

    synchronized void abandonAddedBy(long timeNs) {
        addedAtNs.entrySet().stream()
                .filter(entry -> entry.getValue() - timeNs <= 0)
                .map(Map.Entry::getKey)
                .toList()
                .forEach(report -> settle(report, false));
    }
}
