package dataswitch.actors;

import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.actors.receipt.CopyEndListener;
import dataswitch.actors.receipt.ReceiptSender;
import dataswitch.actors.subscriber.MemoryBudget;
import dataswitch.config.SwitchSettings;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** Wires receipts into a node. */
record Receipts(CopyEndListener ends, ReceiptSender sender) {
    static Receipts create(
            Supplier<SwitchSettings> settings, MemoryBudget budget, LongSupplier clockNs, Failures failures) {
        ReceiptSender sender = new ReceiptSender(budget, clockNs, failures.listenerFor(Component.CLIENTS));
        return new Receipts(
                new CopyEndListener(sender::add, () -> settings.get().clients(), clockNs), sender);
    }

    /** For a node whose links have closed. No report can come any more, so each receipt that waits for one goes now. */
    void finish(Deadline deadline) {
        ends.giveUp(true);
        deadline.await(sender::isIdle);
    }
}
