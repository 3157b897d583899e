package dataswitch.config.rules;

import dataswitch.protocol.IpAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The IP addresses of this machine. They can change while the node runs, for example when a virtual address moves. */
public final class LocalAddresses implements Predicate<IpAddress> {
    private volatile Set<IpAddress> known = read().orElse(Set.of());

    @Override
    public boolean test(IpAddress address) {
        return address.isLoopback() || known.contains(address);
    }

    /** Reads the addresses again, which blocks. If that fails, the previous addresses stay. */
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
