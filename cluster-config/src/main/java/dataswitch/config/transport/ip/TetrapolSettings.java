package dataswitch.config.transport.ip;

import dataswitch.protocol.tetrapol.PortField;
import dataswitch.protocol.tetrapol.RadioService;
import java.util.OptionalInt;

/**
 * For an IP gateway whose subscribers are TETRAPOL terminals.
 *
 * @param deliveryPort the source port that codes the service of its deliveries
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

    /** In words, always with the port itself, since the layout is only the operator's word. */
    public String describe(int sourcePort) {
        return "source port " + sourcePort + ": radio service " + serviceOf(sourcePort)
                + (priority.isKnown() ? ", priority " + priority.read(sourcePort) : "")
                + (encryption.isKnown() ? ", encryption flag " + encryption.read(sourcePort) : "");
    }
}
