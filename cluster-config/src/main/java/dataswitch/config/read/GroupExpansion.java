package dataswitch.config.read;

import dataswitch.config.directory.Groups;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TetraAddress;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;

/**
 * Puts a group's members in the place of {@code @group}, in the lists that transports read: a link's {@code allow} and
 * an SDS gateway's {@code groups}.
 *
 * <p>The links and gateways decide what the numbers in the directory mean, so the directory is read after them. If one
 * of these lists has a group, they are therefore read a second time.
 */
final class GroupExpansion {
    private final Optional<Groups> directory;
    private final Map<Integer, Set<String>> talkgroupNames = new HashMap<>();
    private boolean hasMetGroup;

    /** {@code directory} is empty for the first reading, in which groups have no members. */
    GroupExpansion(Optional<Groups> directory) {
        this.directory = directory;
    }

    Optional<Groups> directory() {
        return directory;
    }

    boolean needsSecondReading() {
        return hasMetGroup && directory.isEmpty();
    }

    /** The directory's groups that a gateway's {@code groups} names. */
    Set<String> talkgroupNamesOf(int gatewayId) {
        return talkgroupNames.getOrDefault(gatewayId, Set.of());
    }

    Section inLink(Section link) {
        return expand(
                link, "allow", "127.0.0.1", (entry, name) -> directory.flatMap(it -> it.sharedHosts(entry, name)));
    }

    Section inGateway(int gatewayId, String application, Section gateway) {
        return expand(gateway, "groups", String.valueOf(TetraAddress.MAX_SSI), (entry, name) -> {
            talkgroupNames.computeIfAbsent(gatewayId, id -> new HashSet<>()).add(name);
            return directory.flatMap(it -> it.members(entry, name, application, Service.SDS));
        });
    }

    /** {@code standIn} takes the place of a group that has an error, so that the list is not also reported as empty. */
    private Section expand(
            Section block, String key, String standIn, BiFunction<Value, String, Optional<List<Subscriber>>> members) {
        return block.replacingTexts(key, (entry, text) -> {
            if (!text.startsWith("@") || !Groups.isName(text.substring(1))) return List.of(text);
            hasMetGroup = true;
            return members.apply(entry, Groups.nameOf(text))
                    .map(all -> all.stream().map(Subscriber::toString).toList())
                    .orElse(List.of(standIn));
        });
    }
}
