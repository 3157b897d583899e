package dataswitch.protocol;

import java.util.ArrayList;
import java.util.List;

/** Parses {@code 7034}, {@code 7000-7999}, {@code 70*} and {@code *34}. A wildcard stands only for digits of an SSI. */
final class TetraPatterns {
    private TetraPatterns() {}

    static SubscriberPattern parse(String text) {
        if (text.matches("[1-9]\\d{0,6}\\*")) return prefix(Integer.parseInt(text.replace("*", "")));
        if (text.matches("\\*\\d{1,7}")) {
            return new SubscriberPattern.SsiSuffix(
                    (int) Math.pow(10, text.length() - 1), Integer.parseInt(text.substring(1)));
        }
        int dash = text.indexOf('-');
        if (dash < 0) return new SubscriberPattern.Exact(address(text));
        TetraAddress first = address(text.substring(0, dash).strip());
        TetraAddress last = address(text.substring(dash + 1).strip());
        if (first.network() != last.network()) throw new IllegalArgumentException("the range spans two networks");
        if (first.ssi() > last.ssi()) throw new IllegalArgumentException("the range ends before it starts");
        return new SubscriberPattern.SsiRange(first.network(), first.ssi(), last.ssi());
    }

    private static SubscriberPattern prefix(int digits) {
        List<SubscriberPattern> ranges = new ArrayList<>();
        for (int scale = 1; (long) digits * scale <= TetraAddress.MAX_SSI; scale *= 10) {
            int last = Math.min(TetraAddress.MAX_SSI, (digits + 1) * scale - 1);
            ranges.add(new SubscriberPattern.SsiRange(TetraAddress.HOME, digits * scale, last));
        }
        return new SubscriberPattern.AnyOf(List.copyOf(ranges));
    }

    private static TetraAddress address(String text) {
        TetraAddress address = TetraAddress.parse(text);
        if (address != null) return address;
        throw new IllegalArgumentException(
                "\"" + text + "\" is neither an SSI up to " + TetraAddress.MAX_SSI + " nor a TSI of 15 or 17 digits");
    }
}
