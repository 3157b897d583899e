package dataswitch.config.transport.sms;

import dataswitch.config.directory.BadField;
import dataswitch.config.directory.Digits;
import dataswitch.config.directory.Fields;
import dataswitch.config.directory.GatewayAddressScope;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.util.List;
import java.util.stream.Stream;

/**
 * Reads telephone numbers as the SMS gateways know them. A spreadsheet removes both a leading + and a leading 0, so the
 * gateways' patterns and country codes must show which was there.
 */
record PhoneNumbers(List<GatewayAddressScope> gateways) {
    /** Anything shorter is a short code. */
    private static final int MIN_DIGITS = 7;

    /** Few numbers with a country code are this short, and few numbers without a country code are longer. */
    private static final int MAX_NATIONAL_DIGITS = 10;

    /** A prefix such as 2783* also matches 27831, but is no evidence that so short a number is a telephone number. */
    boolean isListed(Digits number) {
        boolean tooShortForPrefix = number.digits().length() < MIN_DIGITS
                && !listed(Bytes.utf8(number + "0")).isEmpty();
        return !tooShortForPrefix && !listed(number).isEmpty();
    }

    /** Returns the readings of the number that a gateway lists: as written, or else with a leading 0 restored. */
    private List<Subscriber> listed(Digits number) {
        List<Subscriber> asWritten = listed(number.bytes());
        return asWritten.isEmpty() && mayHaveLostZero(number) ? listed(Bytes.utf8("0" + number)) : asWritten;
    }

    private List<Subscriber> listed(Bytes text) {
        return gateways.stream()
                .flatMap(scope ->
                        Stream.ofNullable(scope.transport().subscriber(text)).filter(scope.listed()::contains))
                .distinct()
                .toList();
    }

    Subscriber read(Digits number) throws BadField {
        List<Subscriber> readings = listed(number);
        if (readings.isEmpty()) {
            rejectIfZeroIsMissing(number);
            readings = gateways.isEmpty()
                    ? Stream.ofNullable(Service.SMS.subscriber(number.bytes())).toList()
                    : gateways.stream()
                            .flatMap(
                                    scope -> Stream.ofNullable(scope.transport().subscriber(number.bytes())))
                            .distinct()
                            .toList();
        }
        if (readings.size() == 1) return readings.get(0);
        if (readings.isEmpty()) {
            throw new BadField(
                    Fields.quoted(number.toString()) + " is too long for a telephone number",
                    "Write one number in each row.");
        }
        throw new BadField(
                number + " could be " + readings.get(0) + " or " + readings.get(1)
                        + ", as the gateways differ in country-code",
                "Write it with + and its country code.");
    }

    private void rejectIfZeroIsMissing(Digits number) throws BadField {
        if (!mayHaveLostZero(number) || number.digits().length() > MAX_NATIONAL_DIGITS) return;
        List<String> countries = gateways.stream()
                .map(scope -> ((SmsSettings) scope.transport()).countryCode())
                .filter(code -> !code.isEmpty())
                .toList();
        if (countries.isEmpty() || countries.stream().anyMatch(number.digits()::startsWith)) return;
        throw new BadField(
                "telephone number " + number + " has lost its leading 0 or its +",
                "Format the column as Text, and write +" + countries.get(0) + number + ", or +" + number
                        + " if it is foreign.");
    }

    private static boolean mayHaveLostZero(Digits number) {
        return !number.plus()
                && !number.guarded()
                && !number.digits().startsWith("0")
                && number.digits().length() >= MIN_DIGITS;
    }
}
