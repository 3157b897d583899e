package dataswitch.actors.receipt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dataswitch.actors.gateway.CopyDispatcher;
import dataswitch.actors.routing.Router;
import dataswitch.actors.subscriber.MemoryBudget;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.HeaderCodec;
import dataswitch.protocol.ItemType;
import dataswitch.protocol.Service;
import dataswitch.protocol.Texts;
import dataswitch.streams.BoundedExecutors;
import dataswitch.streams.FailureListener;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Sends each receipt as a telegram of the switch's own. A copy ends with its queue's lock held, so a thread of its own
 * does the sending.
 *
 * <p>A waiting receipt takes over the memory of its copy. So if receipts pile up, new telegrams are refused, and no
 * receipt is.
 */
public final class ReceiptSender {
    private static final int RECEIPT_BYTES = 512;

    /** What a receipt needs on its way. These parts are made after the listeners, so they come later. */
    public record Outlet(Supplier<SwitchSettings> settings, CopyDispatcher copies, Router.ReplyPorts replyPorts) {}

    private final Queue<CopyEnd> waiting = new ConcurrentLinkedQueue<>();
    private final AtomicInteger count = new AtomicInteger();
    private final ExecutorService thread = BoundedExecutors.bounded("dataswitch-receipts", 1, 1);
    private final MemoryBudget.Share memory;
    private final LongSupplier clockNs;
    private final FailureListener failures;
    private volatile @Nullable Outlet outlet;

    public ReceiptSender(MemoryBudget budget, LongSupplier clockNs, FailureListener failures) {
        this.memory = budget.newShare();
        this.clockNs = clockNs;
        this.failures = failures;
    }

    /** Call it before any telegram. */
    public void start(Outlet ready) {
        outlet = ready;
    }

    public void add(CopyEnd end) {
        memory.take(RECEIPT_BYTES);
        waiting.add(end);
        if (count.getAndIncrement() == 0 && !thread.isShutdown()) thread.execute(this::sendAll);
    }

    private void sendAll() {
        do {
            memory.release(RECEIPT_BYTES);
            try {
                send(waiting.remove(), requireNonNull(outlet));
            } catch (RuntimeException e) {
                failures.onFailure(e);
            }
        } while (count.decrementAndGet() > 0);
    }

    /** If a reload has taken the sender away, there is nobody left to tell. */
    private void send(CopyEnd end, Outlet through) {
        Address sender = requireNonNull(end.request()).sender();
        GatewaySettings gateway = through.settings.get().gateways().get(sender.port());
        if (gateway == null
                || !gateway.service().has(sender.subscriber())
                || !gateway.subscribers().contains(sender.subscriber())) {
            return;
        }
        boolean isClient = gateway.service() == Service.APP;
        Bytes header = isClient
                ? ItemType.RECEIPT.header()
                : gateway.sourceHeader() ? HeaderCodec.encode(sender) : Bytes.EMPTY;
        Bytes body = isClient ? end.toFields() : inCharsetOf(gateway, end.toText());
        int port = through.replyPorts.portFor(gateway, sender.subscriber());
        through.copies.dispatchOwn(
                sender,
                body,
                clockNs.getAsLong(),
                copies -> copies.deliverReceipt(gateway, sender, port, header, body));
    }

    private static Bytes inCharsetOf(GatewaySettings gateway, Bytes text) {
        return gateway.textCharset()
                .map(charset -> Texts.convert(text, UTF_8, charset))
                .orElse(text);
    }

    public boolean isIdle() {
        return count.get() == 0;
    }

    public void close() {
        thread.shutdown();
    }
}
