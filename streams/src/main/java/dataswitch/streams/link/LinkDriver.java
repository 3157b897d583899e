package dataswitch.streams.link;

import dataswitch.config.GatewaySettings;
import dataswitch.config.LinkSettings;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.ReadBudget;
import dataswitch.streams.app.ClientExchange;
import dataswitch.streams.connection.WakeSignal;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The protocol that a {@link SharedLink} runs. The link's thread makes every call except {@link #attach}. */
public interface LinkDriver {
    /** What a driver gets from its link. {@code wakeSignal} wakes the link's thread. */
    record Context(
            String name,
            LinkObserver observer,
            WakeSignal wakeSignal,
            ReadBudget readBudget,
            LongSupplier clockNs,
            RateLimitedLog log,
            PartStore parts,
            DuplicateCheck duplicates,
            @Nullable ClientExchange clients) {
        /** For a link that keeps nothing on disk and asks no other node. */
        public Context(
                String name,
                LinkObserver observer,
                WakeSignal wakeSignal,
                ReadBudget readBudget,
                LongSupplier clockNs,
                RateLimitedLog log) {
            this(name, observer, wakeSignal, readBudget, clockNs, log, PartStore.NONE, DuplicateCheck.NONE, null);
        }

        public Context with(PartStore partStore, DuplicateCheck duplicateCheck, ClientExchange exchange) {
            return new Context(
                    name, observer, wakeSignal, readBudget, clockNs, log, partStore, duplicateCheck, exchange);
        }

        public long nowNs() {
            return clockNs.getAsLong();
        }

        /** Counts and logs a fault of our own. {@code what} follows the link's name in the log. */
        public void onFailure(String what, Throwable cause) {
            observer.failures().onFailure(new IllegalStateException("link " + name + " " + what, cause));
        }
    }

    GatewayAttachment attach(GatewaySettings gateway);

    /** Returns a live list, from which the link removes closed attachments. */
    List<? extends GatewayAttachment> attachments();

    void connect(LinkSettings settings) throws IOException;

    /** Passes on what has arrived, and does the housekeeping that is due. Returns why nothing can be sent, or null. */
    @Nullable
    String poll() throws IOException;

    /** Sends what is due. Returns the time until more is due, at most {@code longestNs}. */
    long send(long longestNs) throws IOException;

    /** Returns the telegrams that the driver holds to their gateways. Called while the link cannot send. */
    void returnAll();

    /** Called once for every {@link #connect}, even if the connect failed. */
    void disconnect();

    /** Drops what has waited too long, or everything if the link is closing. */
    void expire(boolean closing);

    /** Returns when the certificate that the link serves with ends. Any thread may call this. */
    default Optional<Instant> certificateExpiry() {
        return Optional.empty();
    }
}
