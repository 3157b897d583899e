package dataswitch.actors.cluster;

import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.io.Input;

/**
 * Reads bytes from another node, and checks each length. Kryo's own reader allocates as much as a length asks for, and
 * may return null for a string.
 */
public final class PeerInput extends Input {
    public PeerInput(byte[] bytes) {
        super(bytes);
    }

    @Override
    public String readString() {
        if (readVarIntFlag()) {
            int start = position;
            // The length is written one higher, since 0 stands for null.
            int length = readVarIntFlag(true) - 1;
            requireRoomFor(length);
            position = start;
        }
        return super.readString();
    }

    /** How many bytes or elements follow. */
    public int readCount() {
        int count = readVarInt(true);
        requireRoomFor(count);
        return count;
    }

    private void requireRoomFor(int count) {
        if (count < 0 || count > limit - position) throw new KryoException("a count runs past the end of the message");
    }
}
