package dataswitch.node.admin;

import dataswitch.config.Principal;
import dataswitch.config.SwitchSettings;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads an endpoint as the lists print it, so that an operator can paste it into a search: {@code 7034 130},
 * {@code <7034 130>}, {@code Patrol 1 7034 130} or {@code 7034 130 (Patrol 1)}.
 */
public final class PrintedAddress {
    private static final Pattern ENDPOINT =
            Pattern.compile("(?:(?<name>[^<]+?)\\s+)??(?<open><\\s*)?(?<subscriber>[^\\s<>]+)\\s+"
                    + "(?<port>\\d{1,5})\\s*>?(?:\\s+\\(.*\\))?");

    private PrintedAddress() {}

    /** Moves the port of a printed endpoint into the filter's gateway. Any other filter stays as it is. */
    public static Filter split(Filter filter, SwitchSettings settings, Principal principal) {
        Matcher printed = ENDPOINT.matcher(filter.subscriber());
        if (!printed.matches() || !isEndpoint(printed, settings, principal)) return filter;
        String port = String.valueOf(Integer.parseInt(printed.group("port")));
        return new Filter(
                printed.group("subscriber"), filter.gateway().isEmpty() ? port : filter.gateway(), filter.reason());
    }

    /** Names such as "Patrol 12" and "Ladder 7 12" have the same shape. */
    private static boolean isEndpoint(Matcher printed, SwitchSettings settings, Principal principal) {
        if (printed.group("open") != null) return true;
        if (new SubscriberSearch(settings, principal, printed.group()).isInDirectory()) return false;
        SubscriberSearch first = new SubscriberSearch(settings, principal, printed.group("subscriber"));
        boolean isGateway = settings.gateways().containsKey(Integer.valueOf(printed.group("port")));
        return first.isAddress() && (isGateway || (printed.group("name") == null && !startsWithLetter(first.text())));
    }

    private static boolean startsWithLetter(String text) {
        return Character.isLetter(text.charAt(0));
    }
}
