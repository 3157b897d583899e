package dataswitch.node.admin;

import dataswitch.actors.journal.JournalQuery;
import dataswitch.config.Directory;
import dataswitch.config.Principal;
import dataswitch.config.SwitchSettings;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.SubscriberPattern;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

/** The subscribers that an operator's text stands for: an address or a pattern on any service, a name, or a group. */
public final class SubscriberSearch implements JournalQuery.Subscribers {
    private static final Pattern ACCENTS = Pattern.compile("\\p{Mn}+");

    private final String text;
    private final boolean hasSmsGateway;
    private final List<Subscriber> clients;
    private final Map<Service, List<SubscriberPattern>> patterns = new EnumMap<>(Service.class);
    private final Set<Subscriber> inDirectory = new HashSet<>();

    /**
     * A search of the journal tests millions of addresses, so single addresses are looked up, and not compared in turn.
     */
    private final Set<Subscriber> single = new HashSet<>();

    private final List<Wide> wide = new ArrayList<>();

    private record Wide(Service service, SubscriberPattern pattern) {}

    public SubscriberSearch(SwitchSettings settings, Principal principal, String text) {
        this.text = text;
        this.hasSmsGateway =
                settings.gateways().values().stream().anyMatch(gateway -> gateway.service() == Service.SMS);
        this.clients = settings.clients().all().stream()
                .filter(client -> principal.sees(client.application()))
                .map(client -> client.address().subscriber())
                .toList();
        if (text.isEmpty()) return;
        for (Service service : Service.values()) addPattern(service, service::pattern);
        // Only its gateway knows which country a number like 083... is in.
        settings.gateways().values().stream()
                .filter(gateway -> gateway.service() == Service.SMS)
                .forEach(gateway -> addPattern(Service.SMS, gateway.transport()::pattern));
        String query = folded(text);
        // Part of a name is enough, except for a number: 7034 must not find "Bus 17034".
        boolean isWords = query.chars().anyMatch(Character::isLetter);
        for (Directory.Entry entry : settings.directory().entries()) {
            if (!entry.application().map(principal::sees).orElse(true)) continue;
            boolean inGroup = entry.groups().stream().anyMatch(group -> text.equalsIgnoreCase("@" + group));
            if (inGroup
                    || (isWords
                            ? nameMatches(folded(entry.name()), query)
                            : entry.name().equals(text))) {
                inDirectory.add(entry.subscriber());
            }
        }
        single.addAll(inDirectory);
    }

    /** Without case and accents, so that "muller" finds Müller. */
    public static String folded(String text) {
        // Most names need only this, and a directory can have 500,000.
        if (text.chars().allMatch(letter -> letter < 0x80)) return text.toLowerCase(Locale.ROOT);
        return ACCENTS.matcher(Normalizer.normalize(text, Normalizer.Form.NFKD))
                .replaceAll("")
                .toLowerCase(Locale.ROOT);
    }

    /** "patrol" finds all patrols. "patrol 1" finds Patrol 1, but not Patrol 12. */
    private static boolean nameMatches(String name, String query) {
        int at = name.indexOf(query);
        int end = at + query.length();
        return at >= 0 && (end == name.length() || !Character.isDigit(name.charAt(end)));
    }

    private void addPattern(Service service, Function<String, SubscriberPattern> parser) {
        try {
            SubscriberPattern pattern = parser.apply(text);
            List<SubscriberPattern> known = patterns.computeIfAbsent(service, first -> new ArrayList<>());
            if (known.contains(pattern)) return;
            known.add(pattern);
            if (pattern instanceof SubscriberPattern.Exact exact) single.add(exact.subscriber());
            else wide.add(new Wide(service, pattern));
        } catch (IllegalArgumentException noneOnThisService) {
            // The text is tried on every service, and seldom suits more than one.
        }
    }

    @Override
    public String text() {
        return text;
    }

    @Override
    public boolean matches(Subscriber subscriber) {
        if (single.contains(subscriber)) return true;
        for (int i = 0; i < wide.size(); i++) {
            if (wide.get(i).service.has(subscriber) && wide.get(i).pattern.matches(subscriber)) return true;
        }
        return false;
    }

    /** The subscribers that the text names one by one, without those that only a range or a wildcard covers. */
    public Set<Subscriber> named() {
        return single;
    }

    @Override
    public Optional<Set<Subscriber>> listed() {
        return wide.isEmpty() ? Optional.of(single) : Optional.empty();
    }

    public boolean isUnderstood() {
        return isInDirectory() || isAddress();
    }

    boolean isInDirectory() {
        return !inDirectory.isEmpty();
    }

    /** False for a text that is only an address because nearly any text can be an SMS sender's name. */
    boolean isAddress() {
        boolean mayBeSenderName =
                hasSmsGateway && text.matches("\\p{Alnum}[^*]*") && text.chars().anyMatch(Character::isLetter);
        return patterns.keySet().stream().anyMatch(service -> switch (service) {
            case SMS -> mayBeSenderName || text.matches("[+*]?\\d*\\*?|\\+?\\d+-\\+?\\d+");
            case EMAIL -> text.indexOf('@') > 0;
            case APP -> isClient();
            default -> true;
        });
    }

    /** Nearly any word could be the name of a client. */
    private boolean isClient() {
        return patterns.getOrDefault(Service.APP, List.of()).stream()
                .anyMatch(pattern -> clients.stream().anyMatch(pattern::matches));
    }

    /** Says in words what the text was taken for. The list is empty if it stands for nobody. */
    public List<String> readings() {
        List<String> readings = new ArrayList<>();
        if (!inDirectory.isEmpty()) readings.add(inDirectory.size() + " in the directory");
        patterns.forEach((service, parsed) -> {
            if (service == Service.APP && !isClient()) return;
            parsed.forEach(pattern -> readings.add((service.isIp() ? "ip" : service.toString()) + " "
                    + (pattern instanceof SubscriberPattern.Exact exact ? exact.subscriber() : text)));
        });
        return readings.stream().distinct().toList();
    }
}
