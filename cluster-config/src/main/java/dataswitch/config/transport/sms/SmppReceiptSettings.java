package dataswitch.config.transport.sms;

import java.util.Map;

/**
 * How a provider's delivery receipts are read.
 *
 * @param states the user's own verdicts, by the state's name in upper case. They go before the built-in ones.
 */
public record SmppReceiptSettings(IdForm ids, Map<String, Verdict> states) {

    /** How a receipt quotes the id that the response to the submit gave. */
    public enum IdForm {
        /** In any of the forms below. */
        AUTO,
        EXACT,
        /** In decimal, where the response had hex. */
        DECIMAL,
        /** In hex, where the response had decimal. */
        HEX
    }

    /** What a receipt's state means. */
    public enum Verdict {
        DELIVERED,
        INTERIM,
        FAILED
    }
}
