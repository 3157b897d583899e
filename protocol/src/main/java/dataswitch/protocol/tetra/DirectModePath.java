package dataswitch.protocol.tetra;

/** The path to a radio in direct mode: direct, or through the repeater with this 10-bit address. */
public record DirectModePath(int repeater) {
    public static final DirectModePath DIRECT = new DirectModePath(-1);
    public static final int MAX_REPEATER = 1023;

    public boolean isDirect() {
        return repeater < 0;
    }

    @Override
    public String toString() {
        return isDirect() ? "direct" : "repeater-" + repeater;
    }
}
