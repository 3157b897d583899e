package dataswitch.streams.sms.modem;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** One of a modem's message stores, such as SM on the SIM or ME in the modem, with its used and total slots. */
record Memory(String name, int used, int slots) {
    private static final Pattern STATE = Pattern.compile("\"?([A-Z]\\w{0,7})\"?\\s*,\\s*(\\d{1,5})\\s*,\\s*(\\d{1,5})");
    private static final int RECEIVING = 2;

    /** Returns the memories for reading, writing and receiving, as far as the modem tells. */
    static List<Memory> current(ModemSession session) throws IOException {
        return STATE.matcher(session.optional("AT+CPMS?").after("+CPMS:").orElse(""))
                .results()
                .limit(3)
                .map(it -> new Memory(it.group(1), Integer.parseInt(it.group(2)), Integer.parseInt(it.group(3))))
                .toList();
    }

    /** Returns the memory into which messages arrive, if the modem tells. */
    static Optional<Memory> receiving(ModemSession session) throws IOException {
        return current(session).stream().reduce((earlier, later) -> later);
    }

    /** Returns the memories that could receive, best first. The SIM leads, as it keeps messages without power. */
    static List<String> candidates(Offers offers) {
        return offers.among(offers.of(RECEIVING).isEmpty() ? 0 : RECEIVING, "SM", "ME", "MT");
    }

    /** Makes the modem receive into the first memory that has slots. Returns its name, unless the modem takes none. */
    static Optional<String> choose(ModemSession session, Offers offers) throws IOException {
        for (String name : candidates(offers)) {
            String reading =
                    offers.among(0, name, "MT", "ME", "SM").stream().findFirst().orElse(name);
            String writing =
                    offers.among(1, name, "MT", "ME", "SM").stream().findFirst().orElse(name);
            boolean isTaken = select(session, reading, writing, name) || select(session, name);
            if (isTaken && receiving(session).filter(it -> it.slots == 0).isEmpty()) return Optional.of(name);
        }
        return Optional.empty();
    }

    /** Selects the memory for reading, and with more names those for writing and receiving. */
    static boolean select(ModemSession session, String... names) throws IOException {
        return session.optional("AT+CPMS=\"" + String.join("\",\"", names) + "\"")
                .isOk();
    }
}
