package dataswitch.protocol;

import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Parses patterns of telephone numbers, IMEIs, mailboxes and clients. A bad pattern throws {@link
 * IllegalArgumentException}.
 */
public final class TextPatterns {
    private TextPatterns() {}

    public static SubscriberPattern msisdn(String written, String countryCode) {
        String text = written.matches("[+*\\d ()-]+") ? written.replaceAll("[ ()]", "") : written;
        if (text.equals("*")) return SubscriberPattern.ANY;
        if (text.matches("\\+?\\d+\\*")) return affix(Msisdn.international(text, countryCode));
        if (text.matches("[+*\\d-]+") && !text.matches("\\*\\d+|\\+?\\d+(-\\+?\\d+)?")) {
            throw new IllegalArgumentException("it is no number, prefix, suffix or range");
        }
        return numbers(text, it -> Msisdn.parse(it, countryCode), "it is not a telephone number");
    }

    static SubscriberPattern imei(String text) {
        if (text.contains("*") && !text.matches("\\*\\d{1,14}|\\d{1,14}\\*")) {
            throw new IllegalArgumentException("it is no prefix or suffix of digits");
        }
        return numbers(text, Imei::parse, "an IMEI has 15 digits");
    }

    static SubscriberPattern mailbox(String text) {
        if (text.contains("*")) return affix(text.toLowerCase(Locale.ROOT));
        return new SubscriberPattern.Exact(known(Mailbox.parse(text), "it is not a plain e-mail address"));
    }

    static SubscriberPattern clientName(String text) {
        String problem = "a client's name starts with a letter, and has only letters, digits, - and _";
        if (!text.contains("*")) return new SubscriberPattern.Exact(known(ClientName.parse(text), problem));
        known(ClientName.parse(text.replace('*', 'x')), problem);
        return affix(text.toLowerCase(Locale.ROOT));
    }

    private static SubscriberPattern numbers(
            String text, Function<String, @Nullable Subscriber> parser, String problem) {
        if (text.contains("*")) return affix(text);
        if (!text.matches("\\+?\\d+-\\+?\\d+")) return new SubscriberPattern.Exact(known(parser.apply(text), problem));
        String first = known(parser.apply(text.substring(0, text.indexOf('-'))), problem)
                .toString();
        String last = known(parser.apply(text.substring(text.indexOf('-') + 1)), problem)
                .toString();
        if (first.length() != last.length() || first.compareTo(last) > 0) {
            throw new IllegalArgumentException("a range runs upwards, between numbers of one length");
        }
        return new SubscriberPattern.DigitRange(first, last);
    }

    private static SubscriberPattern affix(String text) {
        int star = text.indexOf('*');
        if (star != text.lastIndexOf('*') || !text.matches("[!-~]+")) {
            throw new IllegalArgumentException("it may have one *, and no spaces");
        }
        return new SubscriberPattern.Affixes(text.substring(0, star), text.substring(star + 1));
    }

    private static Subscriber known(@Nullable Subscriber subscriber, String problem) {
        if (subscriber == null) throw new IllegalArgumentException(problem);
        return subscriber;
    }
}
