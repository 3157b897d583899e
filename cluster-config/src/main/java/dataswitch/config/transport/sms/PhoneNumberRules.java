package dataswitch.config.transport.sms;

import dataswitch.config.directory.BadField;
import dataswitch.config.directory.Digits;
import dataswitch.config.directory.GatewayAddressScope;
import dataswitch.config.directory.NumberRules;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.util.List;
import java.util.regex.Pattern;

/** Telephone numbers, and the names of SMS senders, in the directory. */
final class PhoneNumberRules implements NumberRules {
    private static final Pattern HEADINGS =
            Pattern.compile("msisdn|(phone|telephone|mobile|mobilephone|cellphone)(number|no)?");
    private static final Pattern SENDER_NAME = Pattern.compile("(?!#)(?=.*[^\\d+.,*-])[!-~]+");
    private static final int MAX_RADIO_DIGITS = 8;

    @Override
    public Service service() {
        return Service.SMS;
    }

    @Override
    public List<String> serviceAliases() {
        return List.of("gsm");
    }

    @Override
    public Pattern headings() {
        return HEADINGS;
    }

    @Override
    public Wording wording() {
        return new Wording("telephone number", "a telephone number", "Write one number, such as +27831234567.");
    }

    @Override
    public String suggestedHeading() {
        return "MSISDN";
    }

    @Override
    public boolean allowsPunctuation() {
        return true;
    }

    @Override
    public boolean isImpliedBy(String text) {
        return text.startsWith("+") && !text.contains("@");
    }

    @Override
    public Subscriber read(Digits number, List<GatewayAddressScope> gateways) throws BadField {
        return new PhoneNumbers(gateways).read(number);
    }

    @Override
    public boolean isName(String text) {
        return SENDER_NAME.matcher(text).matches();
    }

    @Override
    public boolean isListed(Digits number, List<GatewayAddressScope> gateways) {
        return new PhoneNumbers(gateways).isListed(number);
    }

    /** A short prefix such as 1* also matches the numbers of many radios. */
    @Override
    public boolean mayBeListedByChance(Digits number) {
        return number.digits().length() <= MAX_RADIO_DIGITS;
    }
}
