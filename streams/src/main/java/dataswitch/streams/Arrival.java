package dataswitch.streams;

import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.location.Fix;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Something that came in on a link. */
public sealed interface Arrival {
    Subscriber sender();

    /**
     * A whole telegram.
     *
     * @param senderPort the UDP or TCP port that it came from
     * @param accepted for a link that acknowledges: completes when the telegram is routed and on disk wherever it must
     * be, or with false if that failed
     */
    record Received(
            Service service,
            Subscriber sender,
            int senderPort,
            Bytes telegram,
            long arrivedNs,
            @Nullable CompletableFuture<Boolean> accepted,
            boolean isTest)
            implements Arrival {
        public Received(Service service, Subscriber sender, int senderPort, Bytes telegram, long arrivedNs) {
            this(service, sender, senderPort, telegram, arrivedNs, null);
        }

        /** One that an operator has made up. It came from no socket. */
        public static Received test(Service service, Subscriber sender, Bytes telegram, long nowNs) {
            return new Received(service, sender, 0, telegram, nowNs, new CompletableFuture<>(), true);
        }

        public Received(
                Service service,
                Subscriber sender,
                int senderPort,
                Bytes telegram,
                long arrivedNs,
                @Nullable CompletableFuture<Boolean> accepted) {
            this(service, sender, senderPort, telegram, arrivedNs, accepted, false);
        }
    }

    /** A telegram that the link could not take whole. It still belongs in the ledger. */
    record Lost(Subscriber sender, DropReason reason) implements Arrival {}

    /** News of a telegram that left earlier, for the application. {@code origin} is who sent that one, if known. */
    record DeliveryNotice(Subscriber sender, @Nullable Address origin, Bytes body, long arrivedNs) implements Arrival {}

    /** The network's own guess at where a unit is. It is no telegram. */
    record Estimate(Subscriber sender, Fix fix, Instant time) implements Arrival {}
}
