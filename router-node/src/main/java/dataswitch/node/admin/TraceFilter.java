package dataswitch.node.admin;

import dataswitch.actors.trace.TraceEvent;
import dataswitch.actors.trace.TraceStep;
import dataswitch.actors.trace.Tracer;
import dataswitch.config.Directory;
import dataswitch.config.Principal;
import dataswitch.config.SwitchSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.SubscriberPattern;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A principal's rights and a filter, prepared for one set of settings. */
public final class TraceFilter implements Tracer.StepFilter {
    private final SwitchSettings settings;
    private final Principal principal;
    private final Filter filter;
    private final Map<Service, List<SubscriberPattern>> patterns = new EnumMap<>(Service.class);
    private final Set<Subscriber> listed = new HashSet<>();

    public TraceFilter(SwitchSettings settings, Principal principal, Filter filter) {
        this.settings = settings;
        this.principal = principal;
        this.filter = filter;
        if (filter.subscriber().isEmpty()) return;
        for (Service service : Service.values()) addPattern(service, service::pattern);
        // Only its gateway knows which country a number like 083... is in.
        settings.gateways().values().stream()
                .filter(gateway -> gateway.service() == Service.SMS)
                .forEach(gateway -> addPattern(Service.SMS, gateway.transport()::pattern));
        String query = filter.subscriber().toLowerCase(Locale.ROOT);
        boolean isWords = query.chars().anyMatch(Character::isLetter);
        for (Directory.Entry entry : settings.directory().entries()) {
            if (!entry.application().map(principal::sees).orElse(true)) continue;
            boolean inGroup = entry.groups().stream().anyMatch(group -> query.equalsIgnoreCase("@" + group));
            if (inGroup || (isWords && nameMatches(entry.name().toLowerCase(Locale.ROOT), query))) {
                listed.add(entry.subscriber());
            }
        }
    }

    /** "patrol" finds all patrols. "patrol 1" finds Patrol 1, but not Patrol 12. */
    private static boolean nameMatches(String name, String query) {
        int at = name.indexOf(query);
        int end = at + query.length();
        return at >= 0 && (end == name.length() || !Character.isDigit(name.charAt(end)));
    }

    private void addPattern(Service service, Function<String, SubscriberPattern> parser) {
        try {
            SubscriberPattern pattern = parser.apply(filter.subscriber());
            List<SubscriberPattern> known = patterns.computeIfAbsent(service, first -> new ArrayList<>());
            if (!known.contains(pattern)) known.add(pattern);
        } catch (IllegalArgumentException noneOnThisService) {
            // The text is tried on every service, and seldom suits more than one.
        }
    }

    @SuppressWarnings("ReferenceEquality") // A reload makes new settings, and comparing all of them would be slow.
    boolean isFor(SwitchSettings current) {
        return settings == current;
    }

    /** An application sees what it has sent, and what has been routed to it. */
    @Override
    public boolean maySee(TraceStep step) {
        if (principal.seesAll()) return true;
        Address source = step.telegram().source();
        return sees(step.place().gatewayId()) || (source != null && sees(source.port()));
    }

    public boolean sees(int gateway) {
        return principal.sees(settings.gateways().get(gateway));
    }

    @Override
    public boolean wants(TraceStep step) {
        if (!filter.reason().isEmpty()
                && !(step.event() instanceof TraceEvent.Dropped drop
                        && drop.reason().toString().equals(filter.reason()))) {
            return false;
        }
        Address source = step.telegram().source();
        Address destination = step.telegram().destination();
        boolean throughGateway = filter.gateway().isEmpty()
                || filter.gateway().equals(step.place().label())
                || isOnGateway(source)
                || isOnGateway(destination);
        return throughGateway
                && (filter.subscriber().isEmpty()
                        || matchesSubscriber(source)
                        || matchesSubscriber(destination)
                        || headerNamesSubscriber(step));
    }

    private boolean headerNamesSubscriber(TraceStep step) {
        EndpointView named = EndpointView.namedIn(step);
        return named != null && named.subscriber().equalsIgnoreCase(filter.subscriber());
    }

    /** For a queue, or a radio on the map. */
    public boolean wants(Address address) {
        return (filter.gateway().isEmpty() || isOnGateway(address))
                && (filter.subscriber().isEmpty() || matchesSubscriber(address));
    }

    private boolean isOnGateway(@Nullable Address end) {
        return end != null && filter.gateway().equals(String.valueOf(end.port()));
    }

    private boolean matchesSubscriber(@Nullable Address end) {
        if (end == null) return false;
        if (listed.contains(end.subscriber())) return true;
        for (Map.Entry<Service, List<SubscriberPattern>> service : patterns.entrySet()) {
            if (!service.getKey().has(end.subscriber())) continue;
            for (SubscriberPattern pattern : service.getValue()) {
                if (pattern.matches(end.subscriber())) return true;
            }
        }
        return false;
    }

    SwitchSettings settings() {
        return settings;
    }

    Principal principal() {
        return principal;
    }
}
