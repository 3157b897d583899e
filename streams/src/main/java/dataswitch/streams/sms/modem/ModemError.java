package dataswitch.streams.sms.modem;

import dataswitch.config.transport.ErrorClasses;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Texts;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A modem's last line, if that is not OK.
 *
 * @param code -1 if the line has no number and its words are not known
 * @param status the code, or else the modem's words
 */
record ModemError(Family family, int code, String status) {
    static final ModemError NO_ANSWER = new ModemError(Family.OTHER, -1, "no answer");

    private static final Pattern CODED = Pattern.compile("\\+(CM[SE]) ERROR:\\s*(.*)", Pattern.DOTALL);

    /** The last three are Motorola's and Huawei's. */
    private static final Pattern PLAIN =
            Pattern.compile("ERROR(:.*)?|MODEM ERROR:.*|COMMAND NOT SUPPORT|TOO MANY PARAMETERS");

    /** The same number means one thing after +CMS (TS 27.005) and another after +CME (TS 27.007). */
    enum Family {
        CMS,
        CME,
        OTHER
    }

    /** What an error says about the command that got it. */
    enum Cause {
        /** The SIM or the modem is starting up, or busy. */
        BUSY,
        /** The network or the SMS centre cannot take a message now. */
        NETWORK,
        PIN_NEEDED,
        /** The SIM is missing, broken or blocked. */
        NO_SIM,
        BAD_DESTINATION,
        EMPTY_SLOT,
        OTHER
    }

    /** A modem that refuses {@code AT+CMEE=1} may answer with words, which {@code words} matches in lower case. */
    private record Known(Family family, int code, Cause cause, String words) {}

    /** The codes above 500 are makers' own, and are classed as gammu classes them. */
    private static final List<Known> KNOWN = """
            CMS 1 BAD_DESTINATION unassigned.*number
            CMS 17 NETWORK network failure
            CMS 27 NETWORK destination out of (service|order)
            CMS 38 NETWORK network out of order
            CMS 41 NETWORK temporary failure
            CMS 42 NETWORK congestion
            CMS 47 NETWORK resources? unavailable.*
            CMS 111 NETWORK protocol error.*
            CMS 192 NETWORK sc busy
            CMS 194 NETWORK sc system failure
            CMS 195 BAD_DESTINATION invalid sme address
            CMS 196 BAD_DESTINATION destination sme barred
            CMS 212 BUSY sim application toolkit busy
            CMS 310 NO_SIM sim not inserted
            CMS 311 PIN_NEEDED sim pin (required|necessary)
            CMS 313 NO_SIM sim failure
            CMS 314 BUSY sim busy
            CMS 315 NO_SIM sim wrong
            CMS 316 NO_SIM sim puk required
            CMS 321 EMPTY_SLOT invalid (memory )?index
            CMS 331 NETWORK no network( service)?
            CMS 332 NETWORK network time ?out
            CMS 535 BUSY ps busy
            CMS 615 NETWORK network failure
            CMS 616 NETWORK network is down
            CME 10 NO_SIM sim not inserted
            CME 11 PIN_NEEDED sim pin (required|necessary)
            CME 12 NO_SIM sim puk required
            CME 13 NO_SIM sim failure
            CME 14 BUSY sim busy
            CME 15 NO_SIM sim wrong
            CME 21 EMPTY_SLOT invalid index
            CME 22 EMPTY_SLOT not found
            CME 30 NETWORK no network( service)?
            CME 31 NETWORK network time ?out
            CME 32 NETWORK network not allowed.*
            CME 134 NETWORK service option temporarily out of order.*
            CME 515 BUSY please wait.*
            """.lines()
            .map(line -> line.split(" ", 4))
            .map(it -> new Known(Family.valueOf(it[0]), Integer.parseInt(it[1]), Cause.valueOf(it[2]), it[3]))
            .toList();

    static Optional<ModemError> parse(String line) {
        if (PLAIN.matcher(line).matches()) return Optional.of(new ModemError(Family.OTHER, -1, line));
        Matcher coded = CODED.matcher(line);
        if (!coded.matches()) return Optional.empty();
        Family family = Family.valueOf(coded.group(1));
        String detail = coded.group(2);
        if (detail.matches("\\d{1,9}")) return Optional.of(numbered(family, Integer.parseInt(detail)));
        String words = detail.toLowerCase(Locale.ROOT).replaceFirst("^\\(?u\\)?sim", "sim");
        return KNOWN.stream()
                .filter(it -> words.matches(it.words))
                .min(Comparator.comparing((Known it) -> it.family != family))
                .map(it -> numbered(it.family, it.code))
                .or(() -> Optional.of(new ModemError(family, -1, detail)));
    }

    private static ModemError numbered(Family family, int code) {
        return new ModemError(family, code, String.valueOf(code));
    }

    Cause cause() {
        return KNOWN.stream()
                .filter(it -> it.family == family && it.code == code)
                .map(Known::cause)
                .findAny()
                .orElse(Cause.OTHER);
    }

    /** Whether a send that got this error is tried again. The SIM's troubles are no fault of the telegram. */
    boolean isTemporary(ErrorClasses own) {
        return own.isTemporary(
                code,
                EnumSet.of(Cause.BUSY, Cause.NETWORK, Cause.PIN_NEEDED, Cause.NO_SIM)
                        .contains(cause()));
    }

    /** Whether even the store should give up, if the error is not temporary. */
    boolean isPermanent(ErrorClasses own) {
        return own.permanent().contains(code) || cause() == Cause.BAD_DESTINATION;
    }

    @Override
    public String toString() {
        return Texts.printable(Bytes.utf8(family == Family.OTHER ? status : "+" + family + " ERROR: " + status));
    }
}
