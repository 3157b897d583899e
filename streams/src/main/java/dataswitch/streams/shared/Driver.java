package dataswitch.streams.shared;

import dataswitch.config.GatewaySettings;
import dataswitch.config.link.LinkSettings;
import dataswitch.streams.QuietLog;
import dataswitch.streams.ReadBudget;
import dataswitch.streams.wire.Doorbell;
import java.io.IOException;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** One kind of network beneath a {@link SharedLink}. Apart from {@link #attach}, the link's thread makes every call. */
public interface Driver {
    /** What a driver gets from its link. The doorbell wakes the link's thread. */
    record Context(
            String name,
            LinkObserver observer,
            Doorbell doorbell,
            ReadBudget readBudget,
            LongSupplier clockNs,
            QuietLog log) {
        public long nowNs() {
            return clockNs.getAsLong();
        }
    }

    Port attach(GatewaySettings gateway);

    /** A live list, from which the link removes those that are closed. */
    List<? extends Port> ports();

    void connect(LinkSettings settings) throws IOException;

    /** Passes on what has arrived, and does the upkeep that is due. Gives why nothing can be sent, or null. */
    @Nullable
    String tend() throws IOException;

    /** Sends what is due, and gives the time for which nothing is, at most {@code longestNs}. */
    long send(long longestNs) throws IOException;

    /** For a link that cannot send: the telegrams that it holds go back to their gateways. */
    void giveAllBack();

    /** After every {@link #connect}, whether that worked or not. */
    void disconnect();

    /** Gives up on what has waited too long, or on everything if the link is closing. */
    void expire(boolean closing);
}
