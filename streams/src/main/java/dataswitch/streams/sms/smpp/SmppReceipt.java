package dataswitch.streams.sms.smpp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dataswitch.config.transport.sms.SmppReceiptSettings;
import dataswitch.config.transport.sms.SmppReceiptSettings.Verdict;
import dataswitch.streams.sms.QuotedId;
import dataswitch.streams.sms.SmsReceipts;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A delivery receipt. The standard gives its id and state as TLVs, and custom gives them in its text.
 *
 * @param quoted null if the receipt has no id
 * @param isMarked false if it only looks like a receipt, and could also be a message from a phone
 */
record SmppReceipt(@Nullable QuotedId quoted, String state, Verdict verdict, boolean isMarked) {
    /** The bits of {@code esm_class} for a receipt, a handset's acknowledgement and an intermediate notice. */
    private static final int RECEIPT_TYPES = 0x04 | 0x08 | 0x20;

    private static final int TYPE = 0x3C;
    private static final int INTERMEDIATE = 0x20;
    private static final int MAX_ID_LENGTH = 255;

    /** Indexed by {@code message_state}, and spelled as in the text of a receipt. */
    private static final List<String> STATES = List.of(
            "SCHEDULED",
            "ENROUTE",
            "DELIVRD",
            "EXPIRED",
            "DELETED",
            "UNDELIV",
            "ACCEPTD",
            "UNKNOWN",
            "REJECTD",
            "SKIPPED");

    /** What centres put in the TLV when their own state has no number. */
    private static final Set<String> VAGUE_STATES = Set.of("SCHEDULED", "UNKNOWN");

    private static final Pattern DELIVERED = Pattern.compile("DELIV(E?RE?D?)?");
    private static final Pattern FAILED = Pattern.compile("(EXPIR|DELET|UNDEL|UNKNOWN|REJECT|SKIP|FAIL).*");
    private static final Pattern INTERIM =
            Pattern.compile("|(EN_?ROUTE|ACCEPT|ACK|BUFF|SCHED|PEND|QUEUE|SUBMITT|RETRY|WAIT)[A-Z]*|SENT|DELIVERING");

    private static final Pattern ID = Pattern.compile("(?i)(?<![a-z])(?:msg|message)?id:\\s*([^\\s\\x00]{1,255})");
    private static final Pattern STAT = Pattern.compile("(?i)\\bstat(?:us|e)?:\\s*(\\w{1,20})");

    /** The start of the message itself, which could have the word {@code id:} too. */
    private static final Pattern EXCERPT = Pattern.compile("(?i)\\btext:");

    /** Returns null if the delivery cannot be a receipt. {@code text} has one character for each ASCII one. */
    static @Nullable SmppReceipt read(Delivery delivery, String text, SmppReceiptSettings settings) {
        boolean hasReceiptType = (delivery.esmClass() & RECEIPT_TYPES) != 0;
        String tlvId = delivery.tlvs()
                .bytes(Tlvs.RECEIPTED_ID)
                .text(ISO_8859_1)
                .replace("\0", "")
                .strip();
        String tlvState = delivery.tlvs().number(Tlvs.STATE, 255).stream()
                .mapToObj(SmppReceipt::name)
                .findAny()
                .orElse("");
        boolean hasTlv = !tlvId.isEmpty() || !tlvState.isEmpty();
        if (!hasReceiptType && !hasTlv && !text.regionMatches(true, 0, "id:", 0, 3)) return null;

        String fields = EXCERPT.split(text, 2)[0];
        String textState = first(STAT, fields).toUpperCase(Locale.ROOT);
        String textId = first(ID, fields);
        QuotedId quoted = quoted(delivery, tlvId, textId, settings.ids());
        String state = state(tlvState, textState, settings);
        if (!hasReceiptType && (quoted == null || state.isEmpty())) return null;
        Verdict verdict = settings.states().getOrDefault(state, builtInVerdict(state, delivery));
        // A centre may also give a phone's message an id, and call it en route.
        boolean hasOwnText = !text.isEmpty() && textState.isEmpty() && verdict == Verdict.INTERIM;
        boolean isMarkedByTlvs = !tlvId.isEmpty() && !tlvState.isEmpty() && !hasOwnText;
        boolean isMarkedByBoth = hasTlv && !textId.isEmpty() && !textState.isEmpty();
        return new SmppReceipt(quoted, state, verdict, hasReceiptType || isMarkedByTlvs || isMarkedByBoth);
    }

    SmsReceipts.Outcome outcome() {
        return new SmsReceipts.Outcome(verdict == Verdict.DELIVERED, state);
    }

    private static @Nullable QuotedId quoted(
            Delivery delivery, String tlvId, String textId, SmppReceiptSettings.IdForm form) {
        // A centre that changes the base in the text often leaves it unchanged in the TLV.
        String converted = textId.isEmpty() ? tlvId : textId;
        String id = switch (form) {
            case AUTO, EXACT -> tlvId.isEmpty() ? textId : tlvId;
            case DECIMAL -> QuotedId.toHex(converted);
            case HEX -> QuotedId.toDecimal(converted);
        };
        if (id.isEmpty() || id.length() > MAX_ID_LENGTH) return null;
        return new QuotedId(
                id,
                List.of(delivery.source().address(), delivery.destination().address()),
                form == SmppReceiptSettings.IdForm.AUTO);
    }

    private static String state(String tlvState, String textState, SmppReceiptSettings settings) {
        if (settings.states().containsKey(textState)) return textState;
        boolean isTlvClear = STATES.contains(tlvState) && !VAGUE_STATES.contains(tlvState);
        if (isTlvClear || textState.isEmpty() || settings.states().containsKey(tlvState)) return tlvState;
        return textState.length() == 1 && textState.charAt(0) >= '1' && textState.charAt(0) <= '9'
                ? name(textState.charAt(0) - '0')
                : textState;
    }

    private static String name(int state) {
        return state < STATES.size() ? STATES.get(state) : String.valueOf(state);
    }

    private static Verdict builtInVerdict(String state, Delivery delivery) {
        if (DELIVERED.matcher(state).matches()) return Verdict.DELIVERED;
        if (FAILED.matcher(state).matches()) return Verdict.FAILED;
        // Providers have many more words for a failure than for anything else.
        return INTERIM.matcher(state).matches() || (delivery.esmClass() & TYPE) == INTERMEDIATE
                ? Verdict.INTERIM
                : Verdict.FAILED;
    }

    private static String first(Pattern field, String text) {
        Matcher match = field.matcher(text);
        return match.find() ? match.group(1) : "";
    }
}
