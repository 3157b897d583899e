package dataswitch.streams;

import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import org.jspecify.annotations.Nullable;

/** Something that came in on a link. */
public sealed interface Arrival {
    Subscriber sender();

    /**
     * A whole telegram.
     *
     * @param senderPort the UDP or TCP port that it came from
     */
    record Received(Service service, Subscriber sender, int senderPort, Bytes telegram, long arrivedNs)
            implements Arrival {}

    /** A telegram that the link could not take whole. It still belongs in the ledger. */
    record Lost(Subscriber sender, DropReason reason) implements Arrival {}

    /** News of a telegram that left earlier, for the application. {@code origin} is who sent that one, if known. */
    record Notice(Subscriber sender, @Nullable Address origin, Bytes body, long arrivedNs) implements Arrival {}
}
