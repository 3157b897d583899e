package dataswitch.node.clientapi;

import dataswitch.protocol.Bytes;
import io.netty.buffer.ByteBuf;

/**
 * Writes a server's text frames (RFC 6455, section 5.2). Netty's encoder would take a buffer and a promise for each.
 */
final class TextFrames {
    static final int MAX_HEAD_BYTES = 10;
    private static final int FINAL_TEXT = 0x81;
    private static final int TWO_BYTE_LENGTH = 126;
    private static final int EIGHT_BYTE_LENGTH = 127;

    private TextFrames() {}

    static void write(Bytes text, ByteBuf target) {
        target.writeByte(FINAL_TEXT);
        if (text.size() < TWO_BYTE_LENGTH) target.writeByte(text.size());
        else if (text.size() <= 0xFFFF) {
            target.writeByte(TWO_BYTE_LENGTH).writeShort(text.size());
        } else target.writeByte(EIGHT_BYTE_LENGTH).writeLong(text.size());
        target.writeBytes(text.toArray());
    }
}
