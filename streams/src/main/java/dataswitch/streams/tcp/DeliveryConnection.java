package dataswitch.streams.tcp;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import org.jspecify.annotations.Nullable;

/** One outgoing TCP connection, which connects, writes one telegram, and closes its side. Its event loop owns it. */
interface DeliveryConnection {
    /** Is told how the connection goes on. The calls may come before {@link #start} returns. */
    interface Listener {
        void onConnected();

        /** The kernel has taken every byte, and our side is closed. */
        void onWritten();

        void onReceiverClosed();

        void onError(@Nullable String cause);

        /** A fault in the switch's own code. */
        void onFailure(Throwable fault);
    }

    /** {@code local} may have the wildcard address, and port 0 for any port. */
    void start(Endpoint local, Endpoint remote, Bytes telegram, Listener listener);

    /** Whether the receiver's machine has acknowledged all that was written. */
    boolean isAcknowledged();

    /** After a reset, the receiver cannot take a part of a telegram for the whole telegram. */
    void close(boolean reset);
}
