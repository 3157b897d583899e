package dataswitch.config.read;

import dataswitch.config.ApplicationSettings;
import dataswitch.config.GatewaySettings;
import dataswitch.config.UsageSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads {@code usage}, and each application's {@code quotas}. */
final class UsageReader {
    private static final double DEFAULT_WARN_AT = 0.8;

    private record Written(ApplicationSettings application, Value entry) {}

    private final ZoneId zone;
    private final int keepYears;
    private final List<Written> quotas = new ArrayList<>();

    UsageReader(Section usage) {
        zone = usage.get("time-zone")
                .flatMap(it -> it.parsed(UsageReader::zone, "Write a name such as \"Africa/Johannesburg\" or UTC."))
                .orElse(UsageSettings.DEFAULT.zone());
        keepYears = usage.get("keep-years").flatMap(it -> it.integer(1, 100)).orElse(UsageSettings.DEFAULT.keepYears());
        usage.rejectUnknownKeys();
    }

    private static ZoneId zone(String text) {
        try {
            return ZoneId.of(text);
        } catch (DateTimeException e) {
            throw new IllegalArgumentException("there is no such time zone", e);
        }
    }

    void addApplication(ApplicationSettings application, Section section) {
        section.section("quotas").entries().forEach(entry -> quotas.add(new Written(application, entry)));
    }

    /** {@code declared} includes the gateways that have errors of their own. */
    UsageSettings read(Map<Integer, GatewaySettings> gateways, Set<Integer> declared) {
        List<UsageSettings.Quota> valid = new ArrayList<>();
        for (Written written : quotas) {
            Value entry = written.entry;
            int gatewayId = entry.key().matches("\\d{1,5}") ? Integer.parseInt(entry.key()) : -1;
            GatewaySettings gateway = gateways.get(gatewayId);
            Optional<UsageSettings.Quota> quota = entry.section().flatMap(block -> quota(written, gatewayId, block));
            if (!declared.contains(gatewayId)) {
                entry.fault(
                        "there is no gateway \"" + entry.key() + "\"", "Name each quota by its gateway's identifier.");
            } else if (gateway != null && !written.application.reaches(gateway.application())) {
                entry.fault(
                        written.application.name() + " cannot send through gateway " + gatewayId,
                        "Add " + gateway.application().name() + " to its may-reach, or remove the quota.");
            } else {
                quota.ifPresent(valid::add);
            }
        }
        return new UsageSettings(zone, keepYears, List.copyOf(valid));
    }

    private static Optional<UsageSettings.Quota> quota(Written written, int gatewayId, Section block) {
        Optional<Value> telegrams = block.get("telegrams");
        Optional<Value> parts = block.get("parts");
        double warnAt = block.get("warn-at").flatMap(it -> it.decimal(0, 1)).orElse(DEFAULT_WARN_AT);
        boolean exempts = block.get("exempt-emergencies").flatMap(Value::onOff).orElse(true);
        block.rejectUnknownKeys();
        if (telegrams.isPresent() == parts.isPresent()) {
            return written.entry.fault(
                    "a quota counts either telegrams or parts", "Write one of them, as in parts = 10000.");
        }
        UsageSettings.Unit unit = parts.isPresent() ? UsageSettings.Unit.PARTS : UsageSettings.Unit.TELEGRAMS;
        return parts.or(() -> telegrams)
                .flatMap(it -> it.integer(0, Integer.MAX_VALUE))
                .map(limit ->
                        new UsageSettings.Quota(written.application.name(), gatewayId, unit, limit, warnAt, exempts));
    }
}
