package dataswitch.loadtest.replay;

import dataswitch.loadtest.endpoint.AddressRange;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.HeaderCodec;
import dataswitch.protocol.Imei;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Replaces recorded addresses with stand-ins. Each address of each fleet gets its own stand-in, which is the same
 * whether the address is a sender or is in a header.
 */
public final class AddressMapper {
    private static final int MAX_ADDRESSES = 2_000_000;

    /** A recorded address. Fleets count from 0. {@code kind} is the stand-in's service, and is UDP for TCP too. */
    public record Original(Subscriber address, Service kind, int fleet) {}

    private final List<AddressMapping> mappings;
    private final Map<Integer, Service> servicesByPort;
    private final boolean keepsNumbers;
    private final Map<Original, Subscriber> table = new LinkedHashMap<>();
    private final Set<Subscriber> taken = new HashSet<>();
    private final Set<Subscriber> reserved = new HashSet<>();
    private final Map<Subscriber, Integer> usedFromFirst = new HashMap<>();

    /** {@code servicesByPort} says which kind of address a header with that port holds. */
    public AddressMapper(List<AddressMapping> mappings, Map<Integer, Service> servicesByPort) {
        this(mappings, servicesByPort, false);
    }

    /** With {@code keepsNumbers}, the first fleet keeps every address that is not mapped, and is no IP address. */
    public AddressMapper(List<AddressMapping> mappings, Map<Integer, Service> servicesByPort, boolean keepsNumbers) {
        this.keepsNumbers = keepsNumbers;
        this.mappings = mappings;
        this.servicesByPort = servicesByPort;
        mappings.forEach(mapping -> reserved.add(mapping.first()));
    }

    static boolean isSafe(Subscriber standIn) {
        return !(standIn instanceof IpAddress ip) || (ip.isV4() && ip.isLoopback());
    }

    /** Returns the address's stand-in, or null if the stand-ins have run out. */
    @Nullable
    Subscriber of(Subscriber address, Service service, int fleet) {
        AddressMapping mapping = mappingOf(address, service);
        Original original = new Original(
                address, service.isIp() ? Service.UDP : service, mapping != null && mapping.isShared() ? 0 : fleet);
        Subscriber standIn = table.get(original);
        if (standIn != null || table.size() == MAX_ADDRESSES) return standIn;
        if (mayKeepAddress(original, mapping)) standIn = address;
        else standIn = next(mapping != null ? mapping.first() : AddressRange.firstSender(service));
        if (standIn != null) {
            table.put(original, standIn);
            taken.add(standIn);
        }
        return standIn;
    }

    private @Nullable AddressMapping mappingOf(Subscriber address, Service service) {
        for (AddressMapping mapping : mappings) {
            if (service.has(address) && mapping.covers(address)) return mapping;
        }
        return null;
    }

    /**
     * A loopback address may stay: it is not a production address, and a test rig's recording should play unchanged.
     */
    private boolean mayKeepAddress(Original original, @Nullable AddressMapping mapping) {
        Subscriber address = original.address;
        if (original.fleet != 0 || !original.kind.has(address) || !isSafe(address) || taken.contains(address)) {
            return false;
        }
        if (mapping != null) {
            return mapping.isOntoItself() && (address.equals(mapping.first()) || !reserved.contains(address));
        }
        // The simulated carriers cannot send from a name.
        if (address instanceof Msisdn phone && !phone.text().matches("\\d+")) return false;
        return (keepsNumbers || original.kind.isIp()) && !reserved.contains(address);
    }

    private @Nullable Subscriber next(Subscriber first) {
        try {
            while (true) {
                int count = usedFromFirst.merge(first, 1, Integer::sum);
                Subscriber candidate = new AddressRange(first, count).get(count - 1);
                if (!isSafe(candidate)) return null;
                if (!taken.contains(candidate) && (count == 1 || !reserved.contains(candidate))) return candidate;
            }
        } catch (IllegalArgumentException noMoreAddresses) {
            return null;
        }
    }

    /**
     * Returns the telegram with a stand-in in its header. Returns null if the header holds no valid address, or no
     * stand-in is left.
     */
    @Nullable
    Bytes rewrite(Bytes telegram, int fleet) {
        if (!(HeaderCodec.split(telegram) instanceof HeaderCodec.Split header)) return telegram;
        Subscriber address = headerAddress(header);
        Subscriber standIn = address == null ? null : of(address, Service.of(address), fleet);
        return standIn == null
                ? null
                : HeaderCodec.encode(new Address(standIn, header.port())).concat(header.body());
    }

    /**
     * The port decides the service, but only the switch knows every port. For an unknown port, the service is guessed
     * from the form of the address.
     */
    private @Nullable Subscriber headerAddress(HeaderCodec.Split header) {
        Bytes text = header.subscriber();
        Service known = servicesByPort.get(header.port());
        if (known != null) return known.subscriber(text);
        for (Service service : List.of(Service.UDP, Service.EMAIL, Service.SBD, Service.SDS, Service.SMS)) {
            Subscriber address = service.subscriber(text);
            if (address != null && isPlausible(address)) return address;
        }
        return null;
    }

    /** Iridium's IMEIs start with 30, which distinguishes them from TSIs. */
    private static boolean isPlausible(Subscriber address) {
        if (address instanceof Imei imei) return imei.digits().startsWith("30");
        return !(address instanceof Msisdn phone) || phone.isNumber();
    }

    /** Returns how many addresses are played under another address than their own. */
    public long replaced() {
        return table.entrySet().stream()
                .filter(it -> !it.getKey().address.equals(it.getValue()))
                .count();
    }

    /** Returns the stand-ins, in the order in which they were assigned. */
    public Map<Original, Subscriber> table() {
        return Collections.unmodifiableMap(table);
    }
}
