package dataswitch.config.transport.sms;

import dataswitch.config.LinkSettings;
import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.config.value.Secret;
import java.time.Duration;

/**
 * An SMS centre by SMPP 3.4.
 *
 * @param window how many submits may await their responses at once
 * @param countryCode empty if none is set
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

    /** The credentials of a bind request. */
    public record Login(String systemId, Secret password, String systemType) {}

    /** {@code probe} is the idle time after which a keep-alive is sent to the SMS centre. */
    public record Times(Duration minGap, Duration responseTimeout, Duration probe, Duration reassembly) {}

    /** One connection for both directions, or a pair: a transmitter and a receiver. */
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
