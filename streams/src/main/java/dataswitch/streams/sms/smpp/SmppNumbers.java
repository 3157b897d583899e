package dataswitch.streams.sms.smpp;

import static java.util.Objects.requireNonNullElse;

import dataswitch.protocol.Msisdn;
import dataswitch.protocol.Repair;
import dataswitch.streams.sms.SmsInbox;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the addresses of an incoming message. Centres often give the wrong type of number. */
record SmppNumbers(String countryCode) {

    private static final int MAX_LENGTH = 20;
    private static final int MAX_COUNTRY_CODE_DIGITS = 3;
    private static final int MIN_NATIONAL_DIGITS = 7;
    private static final Pattern PUNCTUATED = Pattern.compile("[ (]*\\+?[\\d ()-]*+");

    Msisdn calling(Delivery.Party source, Set<Repair> repairs) {
        Msisdn number = read(source, repairs);
        if (number == null) repairs.add(Repair.REPAIRED_ADDRESS);
        return requireNonNullElse(number, SmsInbox.UNKNOWN_SENDER);
    }

    /**
     * Returns the gateway's number that the destination means, with or without its country code, or else the
     * destination itself. Returns null if the destination is empty.
     */
    @Nullable
    Msisdn called(Delivery.Party destination, List<Msisdn> ownNumbers, Set<Repair> repairs) {
        Msisdn number = read(destination, repairs);
        if (number == null || !number.isNumber() || ownNumbers.contains(number)) return number;
        for (Msisdn own : ownNumbers) {
            if (isWithCode(own, number) || isWithCode(number, own)) return own;
        }
        if (!countryCode.isEmpty() || destination.ton() == Delivery.Party.INTERNATIONAL) return number;
        List<Msisdn> guesses = ownNumbers.stream()
                .filter(own -> isWithAnyCode(own, number))
                .distinct()
                .toList();
        if (guesses.size() != 1) return number;
        repairs.add(Repair.REPAIRED_ADDRESS);
        return guesses.get(0);
    }

    private boolean isWithCode(Msisdn longer, Msisdn shorter) {
        return longer.text().equals(countryCode + shorter.text());
    }

    private static boolean isWithAnyCode(Msisdn international, Msisdn national) {
        String digits = national.text().substring(national.text().startsWith("0") ? 1 : 0);
        return digits.length() >= MIN_NATIONAL_DIGITS
                && international.isInternational()
                && international.text().endsWith(digits)
                && international.text().length() - digits.length() <= MAX_COUNTRY_CODE_DIGITS;
    }

    private @Nullable Msisdn read(Delivery.Party party, Set<Repair> repairs) {
        String text = party.address();
        if (party.ton() != Delivery.Party.NAME
                && !isPlain(text)
                && PUNCTUATED.matcher(text).matches()) {
            text = text.replace("(0)", "").replaceAll("[ ()-]", "");
        }
        // The _ makes it a name, so that no reply can go to a number that was cut.
        if (text.length() > MAX_LENGTH + (text.startsWith("+") ? 1 : 0)) text = text.substring(0, MAX_LENGTH - 1) + "_";
        if (!text.equals(party.address())) repairs.add(Repair.REPAIRED_ADDRESS);
        return party.ton() == Delivery.Party.NATIONAL
                ? Msisdn.parseNational(text, countryCode)
                : Msisdn.parse(text, countryCode);
    }

    /** Spares nearly every address the pattern. */
    private static boolean isPlain(String text) {
        return text.chars().allMatch(c -> c == '+' || (c >= '0' && c <= '9'));
    }
}
