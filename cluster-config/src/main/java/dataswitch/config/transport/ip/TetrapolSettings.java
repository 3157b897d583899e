package dataswitch.config.transport.ip;

import dataswitch.protocol.tetrapol.PortField;
import dataswitch.protocol.tetrapol.RadioService;
import java.util.OptionalInt;

/**
 * The settings of an IP gateway whose subscribers are TETRAPOL terminals.
 *
 * @param deliveryPort the source port of deliveries, whose bits select the radio service
 */
public record TetrapolSettings(
        RadioService.Towards table,
        PortField service,
        PortField priority,
        PortField encryption,
        OptionalInt deliveryPort) {
    public RadioService serviceOf(int sourcePort) {
        return service.isKnown() ? RadioService.of(table, service.read(sourcePort)) : RadioService.UNKNOWN;
    }

    /**
     * Describes the fields of a source port. It includes the number, because the configured bit layout may be wrong.
     */
    public String describe(int sourcePort) {
        return "source port " + sourcePort + ": radio service " + serviceOf(sourcePort)
                + (priority.isKnown() ? ", priority " + priority.read(sourcePort) : "")
                + (encryption.isKnown() ? ", encryption flag " + encryption.read(sourcePort) : "");
    }
}
