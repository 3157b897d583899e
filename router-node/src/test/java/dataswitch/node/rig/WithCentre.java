package dataswitch.node.rig;

import java.io.IOException;
import java.net.ServerSocket;

/** A test whose gateway {@code $B} is on a link to a scripted SMS centre. */
public abstract class WithCentre extends WithCarriers {
    protected static final String PHONE = "27831234567";

    protected ScriptedCentre centre;

    /** Returns the link's bind. */
    protected ScriptedCentre.Pdu start(String link, String gateway, String more) throws IOException {
        reload(link, gateway, more);
        return centre.bind();
    }

    protected void reload(String link, String gateway, String more) throws IOException {
        if (centre == null) centre = rig.own(new ScriptedCentre(new ServerSocket()));
        configure(
                "type = smpp, connect = \"127.0.0.1:%s\", system-id = switch, %s"
                        .formatted(
                                centre.port(),
                                withDefault("password", "secret", withDefault("country-code", "27", link))),
                "service = sms, source-header = off, " + withDefault("subscribers", "\"*\"", gateway),
                more);
    }

    private static String withDefault(String key, String value, String settings) {
        return settings.contains(key + " =") ? settings : key + " = " + value + ", " + settings;
    }

    protected String submitted(String telegram) throws IOException {
        dispatch.send(telegram);
        return accept("1");
    }

    protected String accept(String id) throws IOException {
        ScriptedCentre.Pdu submit = centre.next();
        centre.answer(submit, 0, id);
        return submit.body();
    }
}
