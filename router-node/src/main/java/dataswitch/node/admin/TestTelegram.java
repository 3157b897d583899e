package dataswitch.node.admin;

import dataswitch.actors.block.BlockedSubscribers;
import dataswitch.config.GatewaySettings;
import dataswitch.config.Principal;
import dataswitch.config.SwitchSettings;
import dataswitch.config.location.HandlerSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.HeaderCodec;
import dataswitch.protocol.Subscriber;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A telegram that an operator has made up, to be explained or sent. */
public record TestTelegram(GatewaySettings gateway, Subscriber sender, int senderPort, Bytes telegram) {
    private static final Pattern SOURCE = Pattern.compile("<?\\s*(\\S+)\\s+(\\d{1,9})\\s*>?");

    /**
     * {@code from} is a subscriber and a port.
     *
     * @throws IllegalArgumentException with a message for the operator
     */
    public static TestTelegram of(
            SwitchSettings settings, Principal principal, String from, int senderPort, Bytes telegram) {
        Matcher source = SOURCE.matcher(from.strip());
        if (!source.matches()) {
            throw new IllegalArgumentException("from takes a subscriber and a port, such as '127.0.0.2 6400'.");
        }
        GatewaySettings gateway = settings.gateways().get(Integer.valueOf(source.group(2)));
        if (gateway == null || !principal.sees(gateway)) {
            throw new IllegalArgumentException("There is no gateway " + source.group(2) + ". The gateways are "
                    + settings.gateways().values().stream()
                            .filter(principal::sees)
                            .map(GatewaySettings::id)
                            .toList() + ".");
        }
        Subscriber sender = gateway.transport().subscriber(Bytes.utf8(source.group(1)));
        if (sender == null) {
            throw new IllegalArgumentException(
                    "'" + source.group(1) + "' is not an address on " + gateway.service() + ".");
        }
        return new TestTelegram(gateway, sender, senderPort, telegram);
    }

    /**
     * Explains the telegram on a running node. A vendor's handler is not run: the running gateway uses the same
     * instance, which may keep state and may be called only from its own thread.
     */
    public Explanation explainBesideTraffic(SwitchSettings settings, BlockedSubscribers blocked) {
        if (gateway.handler().flatMap(HandlerSettings::timeLimit).isEmpty()
                || HeaderCodec.split(telegram) instanceof HeaderCodec.Split) {
            return Explanation.of(settings, gateway, sender, senderPort, telegram, blocked);
        }
        return new Explanation(
                List.of("handler   " + gateway.handler().orElseThrow().name()
                        + " is a vendor's, and is not run beside traffic. The explain command runs it."),
                false);
    }
}
