package dataswitch.config.error;

/** Something wrong with a configuration, and what to do about it. */
public record ConfigError(SourceLocation origin, String problem, String cure) {
    /** Up to 255, an identifier is also an SDS gateway's PI. That is the usual reason to want it twice. */
    public static String cureForRepeatedPort(int port) {
        return "A port identifier belongs to one gateway in the whole switch: change one of them."
                + (port > 255
                        ? ""
                        : " For a second SDS gateway on this PI, use another identifier with pi = " + port + ".");
    }

    @Override
    public String toString() {
        return origin + ": " + problem + ". " + cure;
    }
}
