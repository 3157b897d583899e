package dataswitch.config;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;

/**
 * The {@code usage} block, and each application's {@code quotas}.
 *
 * @param zone where days and months begin
 */
public record UsageSettings(ZoneId zone, int keepYears, List<Quota> quotas) {
    public static final UsageSettings DEFAULT = new UsageSettings(ZoneOffset.UTC, 10, List.of());

    /** What a quota counts. */
    public enum Unit {
        TELEGRAMS,
        PARTS
    }

    /**
     * How much an application may send through a gateway in a month.
     *
     * @param warnAt the share of the limit, from 0 to 1, at which a warning is due
     */
    public record Quota(
            String application, int gatewayId, Unit unit, long limit, double warnAt, boolean exemptsEmergencies) {}
}
