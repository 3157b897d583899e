package dataswitch.actors.receipt;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dataswitch.actors.events.Dropped;
import dataswitch.actors.events.TelegramDetails;
import dataswitch.actors.events.TelegramListener;
import dataswitch.actors.journal.CopyState;
import dataswitch.actors.telegram.ReceiptRequest;
import dataswitch.actors.telegram.RoutingDecision;
import dataswitch.actors.telegram.Telegram;
import dataswitch.config.GatewaySettings;
import dataswitch.config.client.ClientSettings;
import dataswitch.config.client.Clients;
import dataswitch.protocol.ClientName;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.HeaderCodec;
import dataswitch.protocol.Service;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.Arrival;
import dataswitch.streams.Carriage;
import dataswitch.streams.CopyId;
import dataswitch.streams.app.SendResult;
import dataswitch.streams.link.DeliveryReport;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds the one final end of each copy whose sender has asked for receipts, and the answer to each client's telegram.
 * Other telegrams cost it one comparison for each event.
 */
public final class CopyEndListener implements TelegramListener {
    /** An awaited report takes about 500 bytes, so they can take a fiftieth of the heap. */
    private static final int MAX_AWAITED =
            (int) Math.min(1_000_000, Runtime.getRuntime().maxMemory() / 25_000);

    private final Map<TelegramId, OpenSubmission> submissions = new ConcurrentHashMap<>();
    private final Consumer<CopyEnd> ended;
    private final AwaitedReports awaited;
    private final Supplier<Clients> clients;
    private final LongSupplier clockNs;

    /** {@code receipts} is called with locks held. */
    public CopyEndListener(Consumer<CopyEnd> receipts, Supplier<Clients> clients, LongSupplier clockNs) {
        this.ended = end -> {
            if (end.request() != null) receipts.accept(end);
        };
        this.awaited = new AwaitedReports(MAX_AWAITED, ended);
        this.clients = clients;
        this.clockNs = clockNs;
    }

    /** Call it before the telegram reaches its gateway, and then call {@link #answer} once. */
    public OpenSubmission open(TelegramId id, boolean senderRetries) {
        OpenSubmission submission = new OpenSubmission(id, senderRetries);
        submissions.put(id, submission);
        return submission;
    }

    public SendResult answer(OpenSubmission submission, boolean isAllStored) {
        submissions.remove(submission.id());
        return submission.answer(isAllStored, ended);
    }

    @Override
    public void onRouted(
            TelegramId id, GatewaySettings gateway, Arrival.Received arrival, List<RoutingDecision> decisions) {
        ReceiptRequest request = ReceiptRequest.of(arrival, gateway.id());
        OpenSubmission submission = arrival.service() == Service.APP ? submissions.get(id) : null;
        if (request == null && submission == null) return;
        if (submission != null) submission.onRouted(decisions.size());
        if (decisions.isEmpty()) ended.accept(new CopyEnd(new CopyId(id, 0), request, "", CopyState.SENT, null, null));
        for (int copy = 0; copy < decisions.size(); copy++) {
            if (!(decisions.get(copy) instanceof RoutingDecision.Drop drop)) continue;
            String to = drop.destination() == null
                    ? namedIn(arrival)
                    : drop.destination().toString();
            onDrop(
                    new CopyEnd(new CopyId(id, copy), request, to, CopyState.DROPPED, drop.reason(), drop.refusal()),
                    submission);
        }
    }

    private static String namedIn(Arrival.Received arrival) {
        int length = arrival.options().isAllBody() ? 0 : HeaderCodec.length(arrival.telegram());
        return length == 0 ? "" : arrival.telegram().slice(1, length - 1).text(ISO_8859_1);
    }

    /** The router's drops have been seen in {@link #onRouted}. */
    @Override
    public void onDropped(Dropped dropped) {
        TelegramDetails telegram = dropped.telegram();
        CopyId copyId = telegram.copyId();
        if (dropped.point() != Dropped.Point.DELIVERY || copyId == null) return;
        OpenSubmission submission = submissions.get(copyId.telegram());
        if (telegram.receipt() == null && submission == null) return;
        forget(copyId);
        onDrop(
                new CopyEnd(
                        copyId,
                        telegram.receipt(),
                        String.valueOf(telegram.destination()),
                        CopyState.DROPPED,
                        dropped.reason(),
                        null),
                submission);
    }

    private void onDrop(CopyEnd drop, @Nullable OpenSubmission submission) {
        if (submission == null || !submission.hold(drop)) ended.accept(drop);
    }

    @Override
    public void onPartSent(Telegram telegram, Carriage carriage) {
        if (telegram.receipt() == null) return;
        synchronized (awaited) {
            awaited.onPartSent(telegram, carriage, clockNs.getAsLong());
        }
    }

    @Override
    public void onReported(int gatewayId, String link, DeliveryReport report) {
        CopyId copyId = report.copyId();
        if (copyId == null || report.destination() instanceof ClientName) return;
        synchronized (awaited) {
            awaited.onReported(copyId, link, report.destination(), report.stage());
        }
    }

    @Override
    public void onDelivered(Telegram telegram, long latencyNs) {
        if (telegram.receipt() == null) return;
        // A broker's acknowledgement is not the client's.
        boolean isAcknowledged = telegram.destination().subscriber() instanceof ClientName
                && clients.get()
                        .at(telegram.destination())
                        .flatMap(ClientSettings::mqtt)
                        .isEmpty();
        synchronized (awaited) {
            awaited.onDelivered(telegram, isAcknowledged ? CopyState.RECEIVED : CopyState.SENT);
        }
    }

    @Override
    public void onPostponed(TelegramDetails telegram, int gatewayId, DropReason reason) {
        if (telegram.receipt() != null) forget(requireNonNull(telegram.copyId()));
    }

    @Override
    public void onHandedOut(Telegram telegram) {
        if (telegram.receipt() != null) forget(telegram.copyId());
    }

    private void forget(CopyId copyId) {
        synchronized (awaited) {
            awaited.forget(copyId);
        }
    }

    /** Ends the copies whose report is overdue as unconfirmed. If {@code onAll}, it waits for no report any longer. */
    public void giveUp(boolean onAll) {
        synchronized (awaited) {
            awaited.giveUp(clockNs.getAsLong(), onAll);
        }
    }
}
