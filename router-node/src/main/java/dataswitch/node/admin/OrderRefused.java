package dataswitch.node.admin;

/** The switch cannot take an operator's order in its present state. The message is for the operator. */
public final class OrderRefused extends Exception {
    private static final long serialVersionUID = 1;

    OrderRefused(String message) {
        super(message, null, false, false);
    }
}
