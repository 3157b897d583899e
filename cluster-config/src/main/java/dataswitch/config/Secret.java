package dataswitch.config;

/** A value that must not turn up in a log or a message. */
public record Secret(String reveal) {
    @Override
    public String toString() {
        return "(secret)";
    }
}
