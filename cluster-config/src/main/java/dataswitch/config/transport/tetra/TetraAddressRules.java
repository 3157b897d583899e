package dataswitch.config.transport.tetra;

import dataswitch.config.directory.Digits;
import dataswitch.config.directory.NumberRules;
import dataswitch.protocol.Service;
import dataswitch.protocol.TetraAddress;
import java.util.List;
import java.util.regex.Pattern;

/** TETRA addresses in the directory. */
final class TetraAddressRules implements NumberRules {
    private static final Pattern HEADINGS = Pattern.compile("(radio|tetra)?(i?ssi|i?tsi)s?|gssi|radioid");
    private static final int MAX_SHORT_DIGITS = 6;

    @Override
    public Service service() {
        return Service.SDS;
    }

    @Override
    public List<String> serviceAliases() {
        return List.of("tetra");
    }

    @Override
    public Pattern headings() {
        return HEADINGS;
    }

    @Override
    public Wording wording() {
        return new Wording(
                "ISSI",
                "a TETRA address",
                "Write one SSI up to " + TetraAddress.MAX_SSI + ", or a TSI of 15 or 17 digits.");
    }

    @Override
    public String suggestedHeading() {
        return "ISSI";
    }

    @Override
    public boolean allowsPunctuation() {
        return false;
    }

    /** As a telephone number, so short a number would be a service's short code, which a fleet rarely contains. */
    @Override
    public boolean isDefaultFor(Digits number) {
        return number.digits().length() <= MAX_SHORT_DIGITS;
    }
}
