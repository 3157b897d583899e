package dataswitch.streams.link;

import dataswitch.config.GatewaySettings;
import dataswitch.config.LinkSettings;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.ReadBudget;
import dataswitch.streams.connection.WakeSignal;
import java.io.IOException;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** One kind of network beneath a {@link SharedLink}. Apart from {@link #attach}, the link's thread makes every call. */
public interface LinkDriver {
    /** What a driver gets from its link. The doorbell wakes the link's thread. */
    record Context(
            String name,
            LinkObserver observer,
            WakeSignal wakeSignal,
            ReadBudget readBudget,
            LongSupplier clockNs,
            RateLimitedLog log) {
        public long nowNs() {
            return clockNs.getAsLong();
        }

        /** Counts and logs a fault of our own. {@code what} follows the link's name in the log. */
        public void onFailure(String what, Throwable cause) {
            observer.failures().onFailure(new IllegalStateException("link " + name + " " + what, cause));
        }
    }

    GatewayAttachment attach(GatewaySettings gateway);

    /** A live list, from which the link removes those that are closed. */
    List<? extends GatewayAttachment> attachments();

    void connect(LinkSettings settings) throws IOException;

    /** Passes on what has arrived, and does the upkeep that is due. Gives why nothing can be sent, or null. */
    @Nullable
    String poll() throws IOException;

    /** Sends what is due, and gives the time for which nothing is, at most {@code longestNs}. */
    long send(long longestNs) throws IOException;

    /** For a link that cannot send: the telegrams that it holds go back to their gateways. */
    void returnAll();

    /** After every {@link #connect}, whether that worked or not. */
    void disconnect();

    /** Gives up on what has waited too long, or on everything if the link is closing. */
    void expire(boolean closing);
}
