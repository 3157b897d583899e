package dataswitch.loadtest.fleet;

import java.util.Locale;

/** The kinds by which a fleet's traffic is counted, in the order of a report. */
public enum Kind {
    /** From the emergency key to the event at the client. */
    EMERGENCY,
    POSITION,
    STATUS,
    /** From a radio to its client. */
    TEXT_IN,
    /** From a client to a radio. */
    TEXT_OUT,
    /** The switch's delivery report to the radio that sent a text. */
    REPORT,
    /** The switch's receipt to the client that sent a text. It carries the radio's report. */
    RECEIPT,
    /** A LIP command of the air scheduler. Only the switch knows when it was due. */
    ORDER;

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Reports and receipts follow the fate of their texts, so they have no order of their own. */
    boolean keepsOrder() {
        return this != REPORT && this != RECEIPT;
    }
}
