package dataswitch.node.decode;

/** The input is not what it was said to be. The message gives the cause. */
public final class Undecodable extends Exception {
    private static final long serialVersionUID = 1;

    Undecodable(String cause) {
        super(cause);
    }
}
