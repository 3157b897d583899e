package dataswitch.actors.telegram;

import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.CopyId;
import org.jspecify.annotations.Nullable;

/**
 * The envelope: one copy of a telegram on its way to one destination. Queues, other nodes and the store all take and
 * return this form, so nothing is lost between them. Times are on the clock of the node that holds the copy.
 *
 * @param copy tells the copies of one telegram apart, counted from 0
 * @param source the sender, and the gateway at which the telegram arrived
 * @param destination the receiver, and the gateway through which the copy leaves
 * @param deliveryPort the gateway's id, unless the gateway replies to the port that the receiver last sent from
 * @param header empty if the gateway leaves the source header out. For a client, the mark of an {@code ItemType}.
 * @param receipt null unless the sender has asked for receipts
 */
public record Telegram(
        TelegramId id,
        int copy,
        Address source,
        Address destination,
        int deliveryPort,
        Bytes header,
        Bytes body,
        Precedence precedence,
        long arrivedNs,
        long expiresNs,
        @Nullable ReceiptRequest receipt)
        implements RoutingDecision {

    /** The gateway through which the copy leaves. */
    public int gatewayId() {
        return destination.port();
    }

    public CopyId copyId() {
        return new CopyId(id, copy);
    }

    public int size() {
        return header.size() + body.size();
    }

    public boolean isExpired(long nowNs) {
        return nowNs - expiresNs >= 0;
    }

    public Telegram withDeliveryPort(int port) {
        return new Telegram(
                id, copy, source, destination, port, header, body, precedence, arrivedNs, expiresNs, receipt);
    }
}
