package dataswitch.protocol;

/** One end of a telegram's journey: a subscriber, and the port identifier of the gateway that serves it. */
public record Address(Subscriber subscriber, int port) {
    public static final int MAX_PORT = 65_535;

    @Override
    public String toString() {
        return subscriber + " " + port;
    }
}
