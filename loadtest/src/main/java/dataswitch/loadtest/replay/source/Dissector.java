package dataswitch.loadtest.replay.source;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import dataswitch.protocol.recording.Recorded;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Turns captured frames into telegrams. Checksums are not checked, because a sending host captures a frame before its
 * network card sets them.
 */
final class Dissector {
    private static final int HOP_BY_HOP = 0;
    private static final int TCP = 6;
    private static final int UDP = 17;
    private static final int ROUTING = 43;
    private static final int FRAGMENT = 44;
    private static final int AUTHENTICATION = 51;
    private static final int DESTINATION_OPTIONS = 60;

    private record Hop(long nowNs, IpAddress from, IpAddress to) {}

    private record Datagram(IpAddress from, IpAddress to, int protocol, int identification) {}

    private final TelegramReader.Filter filter;
    private final SkipCounter skips;
    private final CapturedConnections connections;
    private final ReassemblyTable<Datagram> fragments;

    Dissector(TelegramReader.Filter filter, SkipCounter skips) {
        this.filter = filter;
        this.skips = skips;
        this.connections = new CapturedConnections(filter, skips);
        this.fragments = new ReassemblyTable<>(() -> skips.add("datagrams that lack a fragment"));
    }

    /** Returns the telegram that this frame completes, or null. */
    @Nullable
    CapturedTelegram take(FileItem.Frame frame) {
        try {
            Bytes packet = LinkLayer.ipPacket(frame.linkType(), frame.bytes());
            if (packet == null) {
                skips.add("packets of the unknown link type " + frame.linkType(), "packets of unknown link types");
                return null;
            }
            return switch (packet.isEmpty() ? 0 : packet.at(0) >> 4) {
                case 4 -> v4(frame.epochNs(), packet);
                case 6 -> v6(frame.epochNs(), packet);
                default -> skip("packets that are not IP");
            };
        } catch (IndexOutOfBoundsException e) {
            // Bytes checks every access, so this one catch guards against every false length in a packet.
            return skip("packets that are malformed, or cut short by the snapshot length");
        }
    }

    private @Nullable CapturedTelegram v4(long nowNs, Bytes packet) {
        // With segmentation offload, a packet is captured before its length is set.
        int length = packet.number(2, 2) == 0 ? packet.size() : packet.number(2, 2);
        Bytes payload = packet.slice(20, length).drop((packet.at(0) & 15) * 4 - 20);
        Hop hop = new Hop(nowNs, IpAddress.v4(packet.number(12, 4)), IpAddress.v4(packet.number(16, 4)));
        int fragmentField = packet.number(6, 2);
        Bytes whole = joined(
                hop,
                packet.at(9),
                packet.number(4, 2),
                (fragmentField & 0x1FFF) * 8,
                (fragmentField & 0x2000) == 0,
                payload);
        return whole == null ? null : transport(hop, packet.at(9), whole);
    }

    private @Nullable CapturedTelegram v6(long nowNs, Bytes packet) {
        Bytes rest = packet.slice(40, packet.number(4, 2) == 0 ? packet.size() : 40 + packet.number(4, 2));
        ByteBuffer ends = ByteBuffer.wrap(packet.slice(8, 40).toArray());
        Hop hop = new Hop(
                nowNs, new IpAddress(ends.getLong(), ends.getLong()), new IpAddress(ends.getLong(), ends.getLong()));
        int type = packet.at(6);
        while (rest != null && isExtension(type)) {
            int next = rest.at(0);
            if (type == FRAGMENT) {
                int fragmentField = rest.number(2, 2);
                rest = joined(
                        hop, next, rest.number(4, 4), fragmentField & 0xFFF8, (fragmentField & 1) == 0, rest.drop(8));
            } else {
                rest = rest.drop(type == AUTHENTICATION ? (rest.at(1) + 2) * 4 : (rest.at(1) + 1) * 8);
            }
            type = next;
        }
        return rest == null ? null : transport(hop, type, rest);
    }

    private static boolean isExtension(int type) {
        return switch (type) {
            case HOP_BY_HOP, ROUTING, FRAGMENT, AUTHENTICATION, DESTINATION_OPTIONS -> true;
            default -> false;
        };
    }

    private @Nullable Bytes joined(Hop hop, int protocol, int identification, int offset, boolean isLast, Bytes part) {
        if (offset == 0 && isLast) return part;
        Datagram key = new Datagram(hop.from, hop.to, protocol, identification);
        fragments.expire(hop.nowNs);
        ReassemblyTable.Partial partial = fragments.take(key);
        FragmentBuffer buffer = partial == null ? new FragmentBuffer() : partial.buffer();
        buffer.add(offset, part);
        if (isLast) buffer.endAt(offset + part.size());
        Bytes whole = buffer.whole();
        if (whole == null) fragments.put(key, buffer, 0, hop.nowNs);
        return whole;
    }

    private @Nullable CapturedTelegram transport(Hop hop, int protocol, Bytes payload) {
        if (protocol != UDP && protocol != TCP) return skip("packets that are neither UDP nor TCP");
        Endpoint from = new Endpoint(hop.from, payload.number(0, 2));
        Endpoint to = new Endpoint(hop.to, payload.number(2, 2));
        if (protocol == TCP) return connections.take(hop.nowNs, from, to, payload);
        Bytes telegram = payload.slice(8, payload.number(4, 2));
        return filter.wants(Service.UDP, to) ? captured(hop.nowNs, Service.UDP, from, to, telegram) : null;
    }

    static CapturedTelegram captured(long nowNs, Service service, Endpoint from, Endpoint to, Bytes telegram) {
        return new CapturedTelegram(
                new Recorded(nowNs, service, to.port(), from.host(), from.port(), telegram), to.host());
    }

    private @Nullable CapturedTelegram skip(String reason) {
        skips.add(reason);
        return null;
    }

    void end() {
        fragments.end();
        connections.end();
    }
}
