package dataswitch.config.transport.sms;

import dataswitch.config.LinkSettings;
import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.config.value.Secret;
import java.time.Duration;

/**
 * An SMS centre by SMPP 3.4.
 *
 * @param window how many submits may be unanswered
 * @param countryCode empty if there is none
 */
public record SmppSettings(
        String name,
        RemoteServerSettings centre,
        Login login,
        Bind bind,
        int window,
        Times times,
        DefaultAlphabet defaultAlphabet,
        LongMessages longMessages,
        String countryCode)
        implements LinkSettings {
    static final String TYPE = "smpp";

    /** What a bind says. */
    public record Login(String systemId, Secret password, String systemType) {}

    /** {@code probe} is the silence after which the centre is asked whether it is there. */
    public record Times(Duration minGap, Duration responseTimeout, Duration probe, Duration reassembly) {}

    /** One connection for both ways, or a transmitter and a receiver. */
    public enum Bind {
        TRANSCEIVER,
        PAIR
    }

    /** What the provider means by data coding 0. */
    public enum DefaultAlphabet {
        GSM,
        GSM_PACKED,
        LATIN_1,
        ASCII
    }

    /** The form in which long messages are sent. */
    public enum LongMessages {
        UDH,
        SAR,
        PAYLOAD
    }

    @Override
    public String type() {
        return TYPE;
    }

    @Override
    public boolean isOutbound() {
        return true;
    }
}
