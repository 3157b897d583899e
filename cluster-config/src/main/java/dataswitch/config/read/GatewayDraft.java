package dataswitch.config.read;

import dataswitch.config.GatewaySettings;
import dataswitch.config.directory.GatewayAddressScope;
import dataswitch.config.directory.Groups;
import dataswitch.protocol.SubscriberPattern;
import dataswitch.protocol.SubscriberSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A gateway whose groups are not yet expanded. The directory is read after the gateways, because the gateways decide
 * what the number in a row means.
 */
record GatewayDraft(GatewaySettings settings, PatternList subscribers) {
    /** {@code otherGroups} count as subscribers, though {@code subscribers} does not list them. */
    GatewayAddressScope scope(Set<String> otherGroups) {
        return new GatewayAddressScope(
                settings.application().name(),
                settings.transport(),
                new SubscriberSet(subscribers.patterns().stream()
                        .filter(it -> !it.equals(SubscriberPattern.ANY))
                        .toList()),
                subscribers.patterns().contains(SubscriberPattern.ANY),
                Stream.concat(
                                subscribers.groups().stream().map(group -> Groups.nameOf(group.text())),
                                otherGroups.stream())
                        .collect(Collectors.toSet()));
    }

    Optional<GatewaySettings> complete(Groups groups) {
        if (subscribers.groups().isEmpty()) return Optional.of(settings);
        return subscribers
                .expand(groups, settings.application().name(), settings.service())
                .map(patterns -> settings.withSubscribers(new SubscriberSet(patterns)));
    }
}
