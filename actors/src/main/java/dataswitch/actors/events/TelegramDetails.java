package dataswitch.actors.events;

import dataswitch.actors.telegram.ReceiptRequest;
import dataswitch.actors.telegram.Telegram;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.Arrival;
import dataswitch.streams.CopyId;
import org.jspecify.annotations.Nullable;

/**
 * A telegram, as far as it is known where something happens to it.
 *
 * @param copyId null for a network's report that cannot be matched to a telegram
 * @param content the bytes as they arrived, or only the body once the telegram has been routed
 * @param fromGateway the source's gateway, which the store knows even without the source; or {@link Place#NO_GATEWAY}
 * @param receipt present once the copy has been routed, if its sender has asked for receipts
 */
public record TelegramDetails(
        @Nullable CopyId copyId,
        @Nullable Address source,
        @Nullable Address destination,
        @Nullable Bytes content,
        int fromGateway,
        @Nullable ReceiptRequest receipt) {

    public TelegramDetails(
            @Nullable CopyId copyId, @Nullable Address source, @Nullable Address destination, @Nullable Bytes content) {
        this(copyId, source, destination, content, source == null ? Place.NO_GATEWAY : source.port(), null);
    }

    public static TelegramDetails of(Telegram telegram) {
        return new TelegramDetails(
                telegram.copyId(),
                telegram.source(),
                telegram.destination(),
                telegram.body(),
                telegram.source().port(),
                telegram.receipt());
    }

    /** A copy with the bytes that arrived, for the events before it is routed. */
    public static TelegramDetails asArrived(
            TelegramId id, int gatewayId, Arrival.Received arrival, int copy, @Nullable Address destination) {
        return new TelegramDetails(
                new CopyId(id, copy), new Address(arrival.sender(), gatewayId), destination, arrival.telegram());
    }

    /** For a stored telegram whose row has not been read. */
    public static TelegramDetails boundFor(
            CopyId copyId, int fromGateway, Address destination, @Nullable ReceiptRequest receipt) {
        return new TelegramDetails(copyId, null, destination, null, fromGateway, receipt);
    }

    public TelegramDetails withContent(Bytes other) {
        return new TelegramDetails(copyId, source, destination, other, fromGateway, receipt);
    }
}
