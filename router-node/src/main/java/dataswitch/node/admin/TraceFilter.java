package dataswitch.node.admin;

import dataswitch.actors.trace.TraceEvent;
import dataswitch.actors.trace.TraceStep;
import dataswitch.actors.trace.Tracer;
import dataswitch.config.Principal;
import dataswitch.config.SwitchSettings;
import dataswitch.protocol.Address;
import org.jspecify.annotations.Nullable;

/** A principal's rights and a filter, prepared for one set of settings. */
public final class TraceFilter implements Tracer.StepFilter {
    private final SwitchSettings settings;
    private final Principal principal;
    private final Filter filter;
    private final SubscriberSearch subscribers;

    public TraceFilter(SwitchSettings settings, Principal principal, Filter filter) {
        this.settings = settings;
        this.principal = principal;
        this.filter = filter;
        this.subscribers = new SubscriberSearch(settings, principal, filter.subscriber());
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
        return end != null && subscribers.matches(end.subscriber());
    }

    public SubscriberSearch subscribers() {
        return subscribers;
    }

    SwitchSettings settings() {
        return settings;
    }

    Principal principal() {
        return principal;
    }
}
