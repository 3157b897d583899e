package dataswitch.actors.routing;

import dataswitch.actors.telegram.Precedence;
import dataswitch.actors.telegram.ReceiptRequest;
import dataswitch.actors.telegram.RoutingDecision;
import dataswitch.actors.telegram.Telegram;
import dataswitch.config.GatewaySettings;
import dataswitch.config.Refusal;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.HeaderCodec;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TelegramId;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Collects the router's decisions on one telegram, and puts each copy that is to be delivered into its envelope. A
 * gateway's actor uses one collector for telegram after telegram, so that routing allocates little but the envelopes.
 */
public final class Copies {
    private final ArrayList<RoutingDecision> decisions = new ArrayList<>();
    private TelegramId id;
    private long arrivedNs;
    private @Nullable ReceiptRequest receipt;
    private boolean isAllBody;

    /** A sender's telegrams often come in a row, and can then share their source and their header. */
    private @Nullable Address lastSource;

    private @Nullable Bytes lastHeader;

    public Copies(TelegramId id, long arrivedNs) {
        this.id = id;
        this.arrivedNs = arrivedNs;
    }

    /** For a telegram that is only explained, and never sent. */
    public static Copies unsent() {
        return new Copies(new TelegramId(0, 0), 0);
    }

    /** Forgets the last telegram's decisions, and starts on the next telegram. */
    public Copies restart(
            TelegramId nextId, long nextArrivedNs, @Nullable ReceiptRequest nextReceipt, boolean nextIsAllBody) {
        id = nextId;
        arrivedNs = nextArrivedNs;
        receipt = nextReceipt;
        isAllBody = nextIsAllBody;
        decisions.clear();
        return this;
    }

    /** Whether the telegram has no header, whatever it starts with. */
    public boolean isAllBody() {
        return isAllBody;
    }

    /** Lets go of the memory that a large fan-out has taken. */
    public void release() {
        decisions.clear();
        decisions.trimToSize();
    }

    public TelegramId id() {
        return id;
    }

    /** A copy's number is its place in this list. The list is valid until the next {@link #restart}. */
    public List<RoutingDecision> decisions() {
        return decisions;
    }

    public Address source(Subscriber sender, int gatewayId) {
        if (lastSource == null
                || lastSource.port() != gatewayId
                || !lastSource.subscriber().equals(sender)) {
            lastSource = new Address(sender, gatewayId);
            lastHeader = null;
        }
        return lastSource;
    }

    Bytes headerOf(Address source) {
        if (!source.equals(lastSource)) return HeaderCodec.encode(source);
        if (lastHeader == null) lastHeader = HeaderCodec.encode(source);
        return lastHeader;
    }

    /** The destination's gateway decides when the copy expires. */
    void deliver(
            Address source,
            GatewaySettings to,
            Address destination,
            int port,
            Bytes header,
            Bytes body,
            Precedence precedence) {
        long expiresNs =
                arrivedNs + to.storeAndForward().orElse(to.queue().maxAge()).toNanos();
        decisions.add(new Telegram(
                id,
                decisions.size(),
                source,
                destination,
                port,
                header,
                body,
                precedence,
                arrivedNs,
                expiresNs,
                receipt));
    }

    /** Adds a message of the switch's own for a radio. It has no header. */
    public void deliverToRadio(GatewaySettings gateway, Subscriber radio, Bytes body, Precedence precedence) {
        Address address = new Address(radio, gateway.id());
        deliver(address, gateway, address, gateway.id(), Bytes.EMPTY, body, precedence);
    }

    /**
     * Adds a receipt for the sender of another telegram. No routing rule applies, since the sender has asked for it.
     */
    public void deliverReceipt(GatewaySettings gateway, Address sender, int port, Bytes header, Bytes body) {
        deliver(sender, gateway, sender, port, header, body, Precedence.ORDINARY);
    }

    /** For a rule that the telegram broke before it had a destination. */
    public void refuse(Refusal refusal) {
        refuse(refusal, null);
    }

    void refuse(Refusal refusal, @Nullable Address destination) {
        decisions.add(new RoutingDecision.Drop(refusal.reason(), refusal, destination));
    }

    /** Drops the whole telegram, whatever has been decided for it so far. */
    public void dropAll(DropReason reason) {
        decisions.clear();
        decisions.add(new RoutingDecision.Drop(reason, null, null));
    }
}
