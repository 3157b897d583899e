package dataswitch.config.rules;

import dataswitch.protocol.IpAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The addresses of this machine. They can change under a running node, as when a virtual address moves in. */
public final class LocalAddresses implements Predicate<IpAddress> {
    private volatile Set<IpAddress> known = read().orElse(Set.of());

    @Override
    public boolean test(IpAddress address) {
        return address.isLoopback() || known.contains(address);
    }

    /** Asks the system again, which blocks. If it will not say, the last answer stays. */
    public void refresh() {
        read().ifPresent(addresses -> known = addresses);
    }

    private static Optional<Set<IpAddress>> read() {
        try {
            return Optional.of(NetworkInterface.networkInterfaces()
                    .flatMap(NetworkInterface::inetAddresses)
                    .map(IpAddress::of)
                    .collect(Collectors.toUnmodifiableSet()));
        } catch (SocketException e) {
            return Optional.empty();
        }
    }
}
