package dataswitch.actors.client;

import dataswitch.actors.events.TelegramEvents;
import dataswitch.actors.item.Items;
import dataswitch.actors.subscriber.ClientInboxes;
import dataswitch.actors.telegram.Telegram;
import dataswitch.config.SwitchSettings;
import dataswitch.protocol.Address;
import dataswitch.streams.app.ClientExchange;
import dataswitch.streams.app.InboxPage;
import dataswitch.streams.app.Item;
import dataswitch.streams.link.DeliveryReport;
import dataswitch.streams.link.DeliveryStage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads and settles the inboxes that are on this node. */
public record LocalInboxes(
        IntFunction<@Nullable AppGateway> gateways,
        Supplier<SwitchSettings> settings,
        TelegramEvents events,
        LongSupplier clockNs) {
    /**
     * As JSON a body can be twice as long. With the other fields, a page then still fits in a message between nodes.
     */
    private static final int MAX_PAGE_BYTES = 128 << 10;

    /** If the page is empty, {@code reader} is run once when there may be items. */
    InboxPage read(Address client, InboxPage.Cursor after, int limit, Runnable reader) {
        AppGateway gateway = gateways.apply(client.port());
        if (gateway == null) return new InboxPage(List.of(), after);
        ClientInboxes.Page page = gateway.inboxes().read(client.subscriber(), after, limit, MAX_PAGE_BYTES, reader);
        SwitchSettings current = settings.get();
        List<Item> items = new ArrayList<>(page.copies().size());
        for (Telegram copy : page.copies()) items.add(Items.of(copy, current));
        return new InboxPage(items, page.cursor());
    }

    void stopWaiting(Address client, Runnable reader) {
        AppGateway gateway = gateways.apply(client.port());
        if (gateway != null) gateway.inboxes().stopWaiting(client.subscriber(), reader);
    }

    void settle(Address client, List<String> itemIds, ClientExchange.Outcome outcome) {
        AppGateway gateway = gateways.apply(client.port());
        long nowNs = clockNs.getAsLong();
        if (gateway == null) return;
        gateway.inboxes().settle(client.subscriber(), itemIds, Items::idOf, copy -> {
            if (outcome == ClientExchange.Outcome.RECEIVED) {
                events.onReported(
                        client.port(),
                        "",
                        new DeliveryReport(
                                copy.copyId(), copy.source(), client.subscriber(), DeliveryStage.RECEIVED, "-", "-"));
            }
            if (outcome == ClientExchange.Outcome.REJECTED) copy.failedPermanently();
            else copy.delivered(nowNs);
        });
    }
}
