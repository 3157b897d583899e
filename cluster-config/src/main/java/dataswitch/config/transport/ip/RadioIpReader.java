package dataswitch.config.transport.ip;

import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.protocol.Address;
import dataswitch.protocol.tetrapol.PortField;
import dataswitch.protocol.tetrapol.RadioService;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** Reads what an IP gateway needs when its subscribers are radios: packet data, and TETRAPOL. */
record RadioIpReader(Section gateway) {
    Optional<PacketDataSettings> packetData(boolean hasTcp) {
        Optional<Value> overTheAir = gateway.get("over-the-air");
        boolean tcpAllowed = gateway.only(
                        overTheAir.isPresent() && hasTcp, "allow-tcp", "it needs tcp and over-the-air")
                .flatMap(Value::onOff)
                .orElse(false);
        if (hasTcp && !tcpAllowed) {
            overTheAir.ifPresent(it -> it.fault(
                    "TCP spends several packets of air time on each telegram",
                    "Use udp, or make an exception with allow-tcp = on."));
        }
        Duration minGap = gateway.only(overTheAir.isPresent(), "min-gap", "it needs over-the-air")
                .flatMap(it -> it.duration(Duration.ZERO))
                .orElse(Duration.ZERO);
        Optional<PacketDataSettings.LongTracking> longTracking = gateway.only(
                        overTheAir.isPresent(), "long-tracking", "it needs over-the-air")
                .flatMap(it -> it.choice(PacketDataSettings.LongTracking.class))
                .or(() -> Optional.of(PacketDataSettings.LongTracking.FLAG).filter(flag -> gateway.has("handler")));
        return overTheAir
                .flatMap(it -> it.choice(PacketDataSettings.Network.class))
                .map(network -> new PacketDataSettings(network, minGap, longTracking));
    }

    Optional<TetrapolSettings> tetrapol() {
        return gateway.get("tetrapol").flatMap(Value::section).map(section -> {
            Set<Integer> used = new HashSet<>();
            TetrapolSettings layout = new TetrapolSettings(
                    section.get("towards")
                            .flatMap(it -> it.choice(RadioService.Towards.class))
                            .orElse(RadioService.Towards.SERVER),
                    field(section, "service-bits", 4, 4, used),
                    field(section, "priority-bits", 1, 4, used),
                    field(section, "encryption-bit", 1, 1, used),
                    OptionalInt.empty());
            OptionalInt port = section.only(section.has("service-bits"), "deliver-as", "it needs service-bits")
                    .flatMap(it -> it.section().flatMap(wanted -> deliveryPort(it, wanted, layout)))
                    .map(OptionalInt::of)
                    .orElse(OptionalInt.empty());
            section.rejectUnknownKeys();
            return new TetrapolSettings(layout.table(), layout.service(), layout.priority(), layout.encryption(), port);
        });
    }

    private static PortField field(Section section, String key, int minBits, int maxBits, Set<Integer> used) {
        return new PortField(section.get(key)
                .flatMap(value -> value.listOf(it -> it.integer(0, 15)).flatMap(positions -> {
                    if (positions.size() < minBits || positions.size() > maxBits) {
                        return value.fault(
                                key + " names " + positions.size() + " bits",
                                "Name " + (minBits == maxBits ? "" : "up to ") + maxBits
                                        + ", where 0 is the port's least significant.");
                    }
                    return positions.stream().allMatch(used::add)
                            ? Optional.of(positions)
                            : value.fault(key + " names a bit that is taken", "Name each bit once.");
                }))
                .orElse(List.of()));
    }

    private static Optional<Integer> deliveryPort(Value written, Section wanted, TetrapolSettings layout) {
        Optional<RadioService> service = wanted.require("service", "service = fast-connected")
                .flatMap(it -> it.choice(RadioService.class)
                        .flatMap(named -> named != RadioService.UNKNOWN
                                ? Optional.of(named)
                                : it.fault("unknown has no code", "Name a service.")));
        Optional<Integer> base = wanted.require(
                        "base-port", "base-port = 49152, which gives the bits that are no field")
                .flatMap(it -> it.integer(0, Address.MAX_PORT));
        Optional<Integer> priority = wanted.only(layout.priority().isKnown(), "priority", "it needs priority-bits")
                .flatMap(it -> it.integer(0, (1 << layout.priority().positions().size()) - 1));
        Optional<Integer> encryption = wanted.only(
                        layout.encryption().isKnown(), "encryption", "it needs encryption-bit")
                .flatMap(it -> it.integer(0, 1));
        wanted.rejectUnknownKeys();
        if (service.isEmpty() || base.isEmpty()) return Optional.empty();
        int port = layout.service().write(base.get(), service.get().code());
        if (priority.isPresent()) port = layout.priority().write(port, priority.get());
        if (encryption.isPresent()) port = layout.encryption().write(port, encryption.get());
        return port > 0 ? Optional.of(port) : written.fault("deliver-as comes to port 0", "Change base-port.");
    }
}
