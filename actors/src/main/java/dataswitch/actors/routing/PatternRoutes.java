package dataswitch.actors.routing;

import dataswitch.config.RouteSettings;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.SubscriberPattern;
import dataswitch.protocol.TetraAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * One gateway's routes that match more than one sender. Ranges and prefixes are indexed. Other patterns are tried one
 * by one.
 */
final class PatternRoutes {
    /** With up to this many routes, trying each route is faster than the index. */
    private static final int FEW = 16;

    private final List<RouteSettings> routes;
    private final List<Integer> unindexed = new ArrayList<>();
    private final IntervalIndex<IpAddress> byAddress;
    private final IntervalIndex<Integer> bySsi;
    private final IntervalIndex<String> byText;

    PatternRoutes(List<RouteSettings> routes) {
        this.routes = routes;
        List<IntervalIndex.Span<IpAddress>> addresses = new ArrayList<>();
        List<IntervalIndex.Span<Integer>> ssis = new ArrayList<>();
        List<IntervalIndex.Span<String>> texts = new ArrayList<>();
        for (int id = 0; id < routes.size(); id++) {
            SubscriberPattern senders = routes.get(id).senders();
            for (SubscriberPattern part :
                    senders instanceof SubscriberPattern.AnyOf any ? any.patterns() : List.of(senders)) {
                if (part instanceof SubscriberPattern.IpRange range) {
                    addresses.add(new IntervalIndex.Span<>(range.first(), range.last(), id));
                } else if (part instanceof SubscriberPattern.SsiRange range) {
                    ssis.add(new IntervalIndex.Span<>(range.first(), range.last(), id));
                } else if (part instanceof SubscriberPattern.DigitRange range) {
                    texts.add(new IntervalIndex.Span<>(range.first(), range.last(), id));
                } else if (part instanceof SubscriberPattern.Affixes affixes) {
                    texts.add(new IntervalIndex.Span<>(affixes.prefix(), affixes.prefix() + Character.MAX_VALUE, id));
                } else {
                    unindexed.add(id);
                }
            }
        }
        byAddress = new IntervalIndex<>(addresses);
        bySsi = new IntervalIndex<>(ssis);
        byText = new IntervalIndex<>(texts);
    }

    /** Adds the routes that match the sender, in the order of the configuration. */
    void addMatching(Subscriber sender, List<RouteSettings> matching) {
        for (RouteSettings route : routes.size() <= FEW ? routes : candidates(sender)) {
            if (route.senders().matches(sender)) matching.add(route);
        }
    }

    private List<RouteSettings> candidates(Subscriber sender) {
        Set<Integer> ids = new TreeSet<>(unindexed);
        if (sender instanceof IpAddress address) byAddress.forEachContaining(address, ids::add);
        if (sender instanceof TetraAddress address) bySsi.forEachContaining(address.ssi(), ids::add);
        if (!byText.isEmpty()) byText.forEachContaining(sender.toString(), ids::add);
        List<RouteSettings> candidates = new ArrayList<>(ids.size());
        for (int id : ids) candidates.add(routes.get(id));
        return candidates;
    }
}
