package dataswitch.node.admin;

import static java.util.Objects.requireNonNullElse;

import dataswitch.config.Principal;
import dataswitch.protocol.AddressKind;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import org.jspecify.annotations.Nullable;

/**
 * A block, or its lifting, as nodes exchange and save it.
 *
 * @param address the subscriber after the prefix of its kind, so UDP and TCP share their blocks
 * @param application null for an admin's block, which applies at all gateways
 * @param untilMs 0 for a block without an end
 */
public record BlockEntry(
        String service,
        String address,
        @Nullable String application,
        boolean blocked,
        String reason,
        String by,
        long atMs,
        long untilMs) {
    /** A block by this user, which is not dated yet. */
    public static BlockEntry of(Service service, Subscriber subscriber, Principal user, String reason, long untilMs) {
        return new BlockEntry(
                service.toString(),
                AddressKind.prefixed(subscriber),
                user.application(),
                true,
                reason,
                user.name(),
                0,
                untilMs);
    }

    /** Returns null for a kind of address that only a later release knows. */
    public @Nullable Subscriber subscriber() {
        return AddressKind.parsePrefixed(address);
    }

    public String subscriberText() {
        return address.substring(address.indexOf(':') + 1);
    }

    String scope() {
        return requireNonNullElse(application, "");
    }

    String key() {
        return application == null ? address : address + " " + application;
    }

    long endMs() {
        if (!blocked) return atMs;
        return untilMs == 0 ? Long.MAX_VALUE : untilMs;
    }

    boolean isInForce(long nowMs) {
        return blocked && nowMs < endMs();
    }

    BlockEntry at(long timeMs) {
        return new BlockEntry(service, address, application, blocked, reason, by, timeMs, untilMs);
    }

    BlockEntry liftedBy(String name) {
        return new BlockEntry(service, address, application, false, "", name, 0, 0);
    }
}
