package dataswitch.node.decode;

/** The input is not a valid message of the given kind. The exception's message gives the cause. */
public final class Undecodable extends Exception {
    private static final long serialVersionUID = 1;

    Undecodable(String cause) {
        super(cause);
    }
}
