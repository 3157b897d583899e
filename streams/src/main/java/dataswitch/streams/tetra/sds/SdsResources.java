package dataswitch.streams.tetra.sds;

import dataswitch.protocol.TetraAddress;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;

/**
 * What all TETRA links of a node share. Two of our radios in one talkgroup receive the same messages, and receive each
 * other's.
 */
public final class SdsResources {

    private final LongSupplier clockNs;
    private final InstantSource wallClock;
    private final DuplicateFilter duplicates = new DuplicateFilter();
    private final Map<String, TetraAddress> ownAddressByLink = new ConcurrentHashMap<>();

    public SdsResources(LongSupplier clockNs, InstantSource wallClock) {
        this.clockNs = clockNs;
        this.wallClock = wallClock;
    }

    long nowNs() {
        return clockNs.getAsLong();
    }

    Instant now() {
        return wallClock.instant();
    }

    DuplicateFilter duplicates() {
        return duplicates;
    }

    void setOwnAddress(String link, TetraAddress ownAddress) {
        ownAddressByLink.put(link, ownAddress);
    }

    void removeOwnAddress(String link) {
        ownAddressByLink.remove(link);
    }

    boolean isOwn(TetraAddress address) {
        return ownAddressByLink.values().stream()
                .anyMatch(own ->
                        own.equals(address) || own.seenFrom(own.network()).equals(address));
    }
}
