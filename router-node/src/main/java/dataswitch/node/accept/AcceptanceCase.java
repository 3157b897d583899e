package dataswitch.node.accept;

import dataswitch.node.admin.EndpointView;
import java.util.List;

/** One of the four tests: a telegram that must get from one address to another. */
public record AcceptanceCase(int number, String title, EndpointView from, EndpointView to, boolean isToRadio) {
    /**
     * Returns the four tests. The mobile is a radio that a person uses. The terminal is a program on a computer that is
     * connected to a radio.
     */
    public static List<AcceptanceCase> between(EndpointView lan, EndpointView mobile, EndpointView terminal) {
        return List.of(
                new AcceptanceCase(1, "LAN application to mobile radio", lan, mobile, true),
                new AcceptanceCase(2, "Mobile radio to LAN application", mobile, lan, false),
                new AcceptanceCase(3, "LAN application to terminal application", lan, terminal, true),
                new AcceptanceCase(4, "Terminal application to LAN application", terminal, lan, false));
    }

    public String instruction() {
        return "From " + from.subscriber() + ", send a telegram to gateway " + from.gateway() + " that starts with <"
                + to.address() + ">, or one that a route takes there.";
    }
}
