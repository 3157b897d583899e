package dataswitch.config.read;

import dataswitch.config.directory.Groups;
import dataswitch.config.hocon.Value;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.SubscriberPattern;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A list of subscriber patterns in which the groups are not yet looked up.
 *
 * @param texts every entry as it was written
 */
record PatternList(List<SubscriberPattern> patterns, List<Group> groups, List<String> texts) {
    /** An entry such as {@code @patrol}. */
    record Group(Value value, String text) {}

    static Optional<PatternList> read(
            Value list, Function<String, SubscriberPattern> parser, Service service, boolean hasDirectory) {
        List<SubscriberPattern> patterns = new ArrayList<>();
        List<Group> groups = new ArrayList<>();
        return list.listOf(element -> element.parsed(
                        text -> {
                            if (isGroup(text, parser, hasDirectory)) groups.add(new Group(element, text));
                            else patterns.add(parser.apply(text));
                            return text;
                        },
                        Transports.of(service).patternSyntax().cure()))
                .map(texts -> new PatternList(patterns, groups, texts));
    }

    /**
     * Without a directory, text that starts with @ is not a group if it is a valid address, such as an SMS sender's
     * name.
     */
    static boolean isGroup(String text, Function<String, SubscriberPattern> parser, boolean hasDirectory) {
        if (!text.startsWith("@") || !Groups.isName(text.substring(1))) return false;
        if (hasDirectory) return true;
        try {
            return !(parser.apply(text) instanceof SubscriberPattern.Exact);
        } catch (IllegalArgumentException e) {
            return true;
        }
    }

    static List<SubscriberPattern> exactly(List<Subscriber> subscribers) {
        return subscribers.stream()
                .<SubscriberPattern>map(SubscriberPattern.Exact::new)
                .toList();
    }

    PatternList with(List<SubscriberPattern> more) {
        return new PatternList(Stream.concat(patterns.stream(), more.stream()).toList(), groups, texts);
    }

    /** Returns the patterns, with an exact pattern for each group member. Returns empty if any group has an error. */
    Optional<List<SubscriberPattern>> expand(Groups known, String application, Service service) {
        List<SubscriberPattern> all = new ArrayList<>(patterns);
        boolean complete = true;
        for (Group group : groups) {
            Optional<List<Subscriber>> members = known.members(group.value(), group.text(), application, service);
            members.map(PatternList::exactly).ifPresent(all::addAll);
            complete &= members.isPresent();
        }
        return complete ? Optional.of(all) : Optional.empty();
    }
}
