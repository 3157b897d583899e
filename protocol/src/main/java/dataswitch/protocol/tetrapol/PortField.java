package dataswitch.protocol.tetrapol;

import java.util.List;

/**
 * A bit field in a TETRAPOL terminal's source port. The positions are not public, so the operator configures them.
 *
 * @param positions the positions of the field's bits, most significant first. Position 0 is the port's least
 *     significant bit.
 */
public record PortField(List<Integer> positions) {
    public int read(int port) {
        int value = 0;
        for (int position : positions) value = value << 1 | ((port >> position) & 1);
        return value;
    }

    public int write(int port, int value) {
        int coded = port;
        for (int i = 0; i < positions.size(); i++) {
            int bit = (value >> (positions.size() - 1 - i)) & 1;
            coded = (coded & ~(1 << positions.get(i))) | bit << positions.get(i);
        }
        return coded;
    }

    public boolean isKnown() {
        return !positions.isEmpty();
    }
}
