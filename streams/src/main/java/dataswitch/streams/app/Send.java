package dataswitch.streams.app;

import dataswitch.protocol.Bytes;

/**
 * A telegram that a client wants to send.
 *
 * @param header empty for switch routing
 * @param reference the client's own name for the telegram. It may be empty.
 */
public record Send(Bytes header, Bytes body, String reference, boolean wantsReceipts) {
    public int size() {
        return header.size() + body.size();
    }
}
