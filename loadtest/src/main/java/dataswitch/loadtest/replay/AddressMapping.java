package dataswitch.loadtest.replay;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.SubscriberPattern;
import dataswitch.protocol.TetraAddress;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The user's choice of stand-ins: the addresses that match the pattern are numbered from {@code first} on. */
public record AddressMapping(Service service, SubscriberPattern pattern, Subscriber first) {
    private static final Pattern FORM = Pattern.compile("\\s*(\\w+)\\s+([^\\s=]+)\\s*=\\s*(\\S+)\\s*");

    /**
     * Parses {@code SERVICE PATTERN=FIRST}.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public static AddressMapping parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("write SERVICE PATTERN=FIRST, as in 'udp 192.0.2.0/24=127.0.1.1'");
        }
        Service service = Stream.of(Service.values())
                .filter(it -> it.toString().equalsIgnoreCase(parts.group(1)))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("the service is one of " + List.of(Service.values())));
        Subscriber first = service.subscriber(Bytes.utf8(parts.group(3)));
        if (first == null) throw new IllegalArgumentException(parts.group(3) + " is no address on " + service);
        if (!AddressMapper.isSafe(first)) throw new IllegalArgumentException("an IP stand-in must be in 127.0.0.0/8");
        return new AddressMapping(service, service.pattern(parts.group(2)), first);
    }

    boolean covers(Subscriber original) {
        return service.has(original) && pattern.matches(original);
    }

    /** Whether a range is mapped onto itself. A block of IP addresses may be numbered from its first host. */
    boolean isOntoItself() {
        if (pattern instanceof SubscriberPattern.IpRange ips) {
            return first instanceof IpAddress ip
                    && covers(ip)
                    && ip.low() - ips.first().low() <= 1;
        }
        if (pattern instanceof SubscriberPattern.DigitRange digits) {
            return first.toString().equals(digits.first());
        }
        return pattern instanceof SubscriberPattern.SsiRange ssis
                && first instanceof TetraAddress radio
                && covers(radio)
                && radio.ssi() == ssis.first();
    }

    /** Whether the pattern is a single address, such as the dispatch room's. All fleets then share its stand-in. */
    boolean isShared() {
        return pattern instanceof SubscriberPattern.Exact
                || (pattern instanceof SubscriberPattern.IpRange ips
                        && ips.first().equals(ips.last()))
                || (pattern instanceof SubscriberPattern.SsiRange ssis && ssis.first() == ssis.last());
    }
}
