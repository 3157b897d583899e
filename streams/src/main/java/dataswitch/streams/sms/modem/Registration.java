package dataswitch.streams.sms.modem;

import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Whether a modem is on a network (3GPP TS 27.007). A modem answers separately for each kind of network. */
enum Registration {
    CREG("2G or 3G"),
    CEREG("LTE"),
    C5GREG("5G"),
    CGREG("packet data");

    /** An unsolicited line has the state first, and then no number this short. */
    private static final Pattern ANSWER = Pattern.compile("\\d{1,3}\\s*,\\s*(\\d{1,3})\\s*(,.*)?");

    /** Not searching, searching, denied, unknown, and the two states that allow only emergency services. */
    private static final Set<Integer> UNREGISTERED = Set.of(0, 2, 3, 4, 8, 11);

    private final String network;

    Registration(String network) {
        this.network = network;
    }

    String network() {
        return network;
    }

    /** Returns whether the modem is registered, or nothing if it does not tell. */
    Optional<Boolean> ask(ModemSession session) throws IOException {
        return session.optional("AT+" + name() + "?")
                .allAfter("+" + name() + ":")
                .map(ANSWER::matcher)
                .filter(Matcher::matches)
                .findFirst()
                .map(it -> !UNREGISTERED.contains(Integer.parseInt(it.group(1))));
    }

    /** A modem that does not tell is taken to have a network. A SIM without packet data can still send SMS. */
    static boolean hasNetwork(ModemSession session) throws IOException {
        boolean isDenied = false;
        for (Registration kind : values()) {
            Optional<Boolean> isRegistered = kind.ask(session);
            if (isRegistered.orElse(false)) return true;
            isDenied |= isRegistered.isPresent() && kind != CGREG;
        }
        return !isDenied;
    }
}
