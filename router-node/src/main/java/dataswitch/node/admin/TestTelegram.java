package dataswitch.node.admin;

import dataswitch.actors.block.BlockedSubscribers;
import dataswitch.config.Directory;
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
    private static final Pattern SOURCE = Pattern.compile("<?\\s*(\\S.*?)\\s+(\\d{1,9})\\s*>?");

    /**
     * {@code from} is a subscriber, or its name in the directory, and a port.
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
        return new TestTelegram(
                gateway, senderOf(source.group(1), gateway, settings.directory()), senderPort, telegram);
    }

    /** An address that the gateway admits goes before a name, because a name may be a number. */
    private static Subscriber senderOf(String text, GatewaySettings gateway, Directory directory) {
        Subscriber address = gateway.transport().subscriber(Bytes.utf8(text));
        if (address != null && gateway.subscribers().contains(address) && !text.matches(".*\\p{L}.*")) return address;
        String name = SubscriberSearch.folded(text);
        List<Subscriber> named = directory.entries().stream()
                .filter(entry -> entry.application()
                        .map(gateway.application().name()::equals)
                        .orElse(true))
                .filter(entry -> gateway.service().has(entry.subscriber()))
                .filter(entry -> SubscriberSearch.folded(entry.name()).equals(name))
                .map(Directory.Entry::subscriber)
                .distinct()
                .toList();
        if (named.size() == 1) return named.get(0);
        if (named.size() > 1) {
            throw new IllegalArgumentException(
                    named.size() + " subscribers have the name '" + text + "'. Give an address.");
        }
        if (address != null) return address;
        throw new IllegalArgumentException(
                "'" + text + "' is not an address on " + gateway.service() + ", and no name in the directory.");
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
