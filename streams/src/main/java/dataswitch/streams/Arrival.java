package dataswitch.streams;

import static java.util.stream.Collectors.joining;

import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.ReferenceTag;
import dataswitch.protocol.Repair;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TelegramId;
import dataswitch.protocol.location.Fix;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Something that came in on a channel. */
public sealed interface Arrival {
    Subscriber sender();

    /**
     * A whole telegram.
     *
     * @param senderPort the UDP or TCP port that it came from
     * @param accepted for a link that acknowledges: completes when the telegram is routed and on disk wherever it must
     * be, or with false if that failed
     * @param carriage null unless it came over a link
     */
    record Received(
            Service service,
            Subscriber sender,
            int senderPort,
            Bytes telegram,
            long arrivedNs,
            @Nullable CompletableFuture<Boolean> accepted,
            @Nullable Carriage carriage,
            Options options)
            implements Arrival {
        public Received(Service service, Subscriber sender, int senderPort, Bytes telegram, long arrivedNs) {
            this(service, sender, senderPort, telegram, arrivedNs, null);
        }

        /** Whether the sender keeps a refused telegram for long. A radio gives up after a few tries. */
        public boolean senderRetries() {
            return accepted != null && (isTest() || service != Service.SDS);
        }

        public boolean isTest() {
            return options.isTest;
        }

        /** Returns this telegram without its tag, as one that asks for receipts. */
        public Received askingForReceipts(ReferenceTag tag) {
            return new Received(
                    service,
                    sender,
                    senderPort,
                    tag.rest(),
                    arrivedNs,
                    accepted,
                    carriage,
                    new Options(isTest(), false, tag.reference(), options.repairs));
        }

        /** Adds the repairs of a later step, such as a location handler. */
        public Received withRepairs(Set<Repair> more) {
            if (more.isEmpty()) return this;
            Set<Repair> all = EnumSet.copyOf(more);
            all.addAll(options.repairs);
            return new Received(
                    service,
                    sender,
                    senderPort,
                    telegram,
                    arrivedNs,
                    accepted,
                    carriage,
                    new Options(isTest(), options.isAllBody, options.reference, all));
        }

        /** Returns a test telegram from an operator. It came from no socket. */
        public static Received test(Service service, Subscriber sender, Bytes telegram, long nowNs) {
            return new Received(service, sender, 0, telegram, nowNs, new CompletableFuture<>(), null, Options.TEST);
        }

        public Received(
                Service service,
                Subscriber sender,
                int senderPort,
                Bytes telegram,
                long arrivedNs,
                @Nullable CompletableFuture<Boolean> accepted) {
            this(service, sender, senderPort, telegram, arrivedNs, accepted, null, Options.NONE);
        }
    }

    /**
     * What is special about a telegram.
     *
     * @param isAllBody whether it goes by the routes even if it starts like a header
     * @param reference null unless the sender has asked for receipts
     */
    record Options(
            boolean isTest, boolean isAllBody, @Nullable String reference, Set<Repair> repairs) {
        public static final Options NONE = new Options(false, false, null, Set.of());
        static final Options TEST = new Options(true, false, null, Set.of());

        /** The repairs as text for an operator. It is empty if there were none. */
        public String repairNote() {
            return repairs.isEmpty()
                    ? ""
                    : repairs.stream().sorted().map(Repair::description).collect(joining("; "));
        }
    }

    /** A client's telegram. It has its id already, because the client is told the id. */
    record Submitted(TelegramId id, Received telegram) implements Arrival {
        @Override
        public Subscriber sender() {
            return telegram.sender();
        }
    }

    /** A telegram that the channel could not receive completely. The ledger must still count it. */
    record Lost(Subscriber sender, DropReason reason) implements Arrival {}

    /** A delivery report for the application. {@code origin} is the sender of the reported telegram, if known. */
    record DeliveryNotice(Subscriber sender, @Nullable Address origin, Bytes body, long arrivedNs) implements Arrival {}

    /** The network's own estimate of a unit's position. It is not a telegram. */
    record Estimate(Subscriber sender, Fix fix, Instant time) implements Arrival {}
}
