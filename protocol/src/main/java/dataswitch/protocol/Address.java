package dataswitch.protocol;

/**
 * The source or destination of a telegram: a subscriber, and the identifier of the gateway that serves it. The header
 * calls that identifier the port.
 */
public record Address(Subscriber subscriber, int port) {
    public static final int MAX_PORT = 65_535;

    @Override
    public String toString() {
        return subscriber + " " + port;
    }
}
