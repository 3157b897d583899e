package dataswitch.protocol.tetra;

import java.util.List;

/** The protocol identifiers (PIs) that the switch treats specially. */
public final class Pi {
    public static final int SIMPLE_TEXT = 2;
    public static final int SIMPLE_LOCATION = 3;
    public static final int SIMPLE_IMMEDIATE_TEXT = 9;
    public static final int LIP = 10;
    public static final int SIMPLE_CONCATENATED = 12;
    public static final int TEXT = 130;
    public static final int LOCATION = 131;
    public static final int IMMEDIATE_TEXT = 137;
    public static final int TEXT_WITH_HEADER = 138;
    public static final int CONCATENATED = 140;
    public static final int CALL_OUT = 195;
    public static final int HOME_MODE = 220;

    /** The PIs of plain text messages. When several gateways could take a long text, their PIs rank in this order. */
    public static final List<Integer> MESSAGING = List.of(TEXT, IMMEDIATE_TEXT, SIMPLE_TEXT, SIMPLE_IMMEDIATE_TEXT);

    private Pi() {}

    /** Whether an SDS-TL header follows the PI. */
    public static boolean hasTransport(int pi) {
        return pi >= 128;
    }

    public static boolean isText(int pi) {
        return MESSAGING.contains(pi) || pi == TEXT_WITH_HEADER || pi == HOME_MODE;
    }
}
