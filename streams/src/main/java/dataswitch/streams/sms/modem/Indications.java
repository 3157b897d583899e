package dataswitch.streams.sms.modem;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The parameters of {@code AT+CNMI}, which say how a modem tells of messages and receipts (TS 27.005, 3.4.1). */
record Indications(List<String> values) {
    static final Indications NONE = new Indications(List.of("0"));

    private static final int MODE = 0;
    private static final int MESSAGES = 1;
    private static final int BROADCASTS = 2;
    private static final int RECEIPTS = 3;
    private static final int BUFFER = 4;

    /** Returns what is worth trying, best first. */
    static List<Indications> candidates(Offers offers, boolean hasMemory) {
        List<Indications> all = new ArrayList<>();
        int count = offers.parameters().size() < 2
                ? 5
                : Math.min(5, offers.parameters().size());
        String broadcasts = offers.among(BROADCASTS, "0", "1", "2", "3").stream()
                .findFirst()
                .orElse("0");
        for (String messages : offers.among(MESSAGES, "1", "3", "0", "2")) {
            for (String receipts : offers.among(RECEIPTS, "2", "1", "0")) {
                for (String mode : offers.among(MODE, "2", "1", "3", "0")) {
                    for (String buffer : offers.among(BUFFER, "0", "1")) {
                        all.add(new Indications(List.of(mode, messages, broadcasts, receipts, buffer)
                                .subList(0, count)));
                    }
                }
            }
        }
        return all.stream()
                .distinct()
                // Mode 0 passes nothing on, so what is not stored would be lost.
                .filter(it ->
                        !it.is(MODE, "0") || !(it.is(MESSAGES, "2") || it.is(MESSAGES, "3") || it.is(RECEIPTS, "1")))
                .filter(it -> hasMemory || !it.is(RECEIPTS, "2"))
                .sorted(Comparator.comparing((Indications it) -> it.isDirect() == hasMemory)
                        .thenComparing(it -> !it.hasReceipts())
                        .thenComparing(it -> !it.announces()))
                .toList();
    }

    /** Sets the best that the modem takes. Some modems refuse what they offer, or take what they do not offer. */
    static Indications choose(ModemSession session, boolean hasMemory) throws IOException {
        Set<Indications> tries = new LinkedHashSet<>(candidates(Offers.ask(session, "+CNMI"), hasMemory));
        tries.addAll(candidates(Offers.UNKNOWN, hasMemory));
        tries.addAll(candidates(Offers.parse("(1,2),(1,2)"), hasMemory));
        for (Indications candidate : tries) {
            Optional<ModemError> failure = session.optional(candidate.command()).failure();
            if (failure.isEmpty()) return candidate;
            if (failure.get().equals(ModemError.NO_ANSWER)) break;
        }
        return NONE;
    }

    /** Returns what is set now, if the modem tells. */
    static Optional<Indications> current(ModemSession session) throws IOException {
        return session.optional("AT+CNMI?")
                .after("+CNMI:")
                .filter(text -> text.matches("\\d(\\s*,\\s*\\d){1,4}"))
                .map(text -> new Indications(List.of(text.split("\\s*,\\s*", -1))));
    }

    String command() {
        return "AT+CNMI=" + String.join(",", values);
    }

    boolean announces() {
        return !is(MODE, "0") && !is(MESSAGES, "0");
    }

    /** Whether the modem passes messages on without storing them. */
    boolean isDirect() {
        return is(MESSAGES, "2");
    }

    boolean hasReceipts() {
        return !is(RECEIPTS, "0");
    }

    void tellLimits(Refusals refusals) {
        if (!announces()) refusals.add("announcing messages (AT+CNMI)", "the link looks for messages every 2 s");
        if (isDirect()) refusals.add("storing messages", "a message that the switch cannot accept at once is lost");
        if (!hasReceipts()) refusals.add("delivery receipts (AT+CNMI)", "reports end at taken");
    }

    private boolean is(int parameter, String value) {
        return (parameter < values.size() ? values.get(parameter) : "0").equals(value);
    }
}
