package dataswitch.config.transport.sbd;

import dataswitch.config.directory.BadField;
import dataswitch.config.directory.Digits;
import dataswitch.config.directory.GatewayAddressScope;
import dataswitch.config.directory.NumberRules;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.util.List;
import java.util.regex.Pattern;

/** The IMEIs of satellite units in the directory. */
final class ImeiRules implements NumberRules {
    private static final Pattern HEADINGS = Pattern.compile("(iridium)?imei(s|number|no)?");

    /** Scientific notation keeps six digits. When the cell is shown as a number again, the other nine are zeros. */
    private static final String ROUNDED_ENDING = "000000000";

    @Override
    public Service service() {
        return Service.SBD;
    }

    @Override
    public List<String> serviceAliases() {
        return List.of("iridium");
    }

    @Override
    public Pattern headings() {
        return HEADINGS;
    }

    @Override
    public Wording wording() {
        return new Wording(
                "IMEI", "an IMEI", "Write all 15 digits, in a column formatted as Text so that a leading 0 stays.");
    }

    @Override
    public String suggestedHeading() {
        return "IMEI";
    }

    @Override
    public boolean allowsPunctuation() {
        return true;
    }

    @Override
    public Subscriber read(Digits number, List<GatewayAddressScope> gateways) throws BadField {
        Subscriber imei = parse(number.toString());
        if (!number.guarded() && number.digits().endsWith(ROUNDED_ENDING)) {
            throw new BadField(
                    "IMEI " + number + " was rounded by the spreadsheet, which lost its last digits", Digits.AS_TEXT);
        }
        return imei;
    }
}
