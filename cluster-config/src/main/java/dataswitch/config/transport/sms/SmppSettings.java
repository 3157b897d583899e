package dataswitch.config.transport.sms;

import dataswitch.config.LinkSettings;
import dataswitch.config.transport.ErrorClasses;
import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.config.value.Secret;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An SMS centre by SMPP 3.4.
 *
 * @param receiverCentre where the receiver of a pair connects
 * @param window how many submits may await their responses at once
 * @param countryCode empty if none is set
 */
public record SmppSettings(
        String name,
        RemoteServerSettings centre,
        RemoteServerSettings receiverCentre,
        Login login,
        Bind bind,
        int window,
        Times times,
        DefaultAlphabet defaultAlphabet,
        LongMessages longMessages,
        String countryCode,
        SmppSubmitSettings submits,
        SmppReceiptSettings receipts,
        ErrorClasses errors)
        implements LinkSettings {
    static final String TYPE = "smpp";

    /** The fields of a bind request. {@code version} is as on the wire, so 3.4 is 0x34. */
    public record Login(String systemId, Secret password, String systemType, int version, AddressRange range) {}

    /** The numbers for which the link wants messages. Most centres know these from the account. */
    public record AddressRange(int ton, int npi, String pattern) {}

    /**
     * The times of a link.
     *
     * @param probe the idle time after which a keep-alive is sent to the SMS centre
     * @param loginRetry the wait after the centre has refused the credentials
     */
    public record Times(
            Duration minGap, Duration responseTimeout, Duration probe, Duration reassembly, Duration loginRetry) {}

    /** One connection for both directions, a pair of a transmitter and a receiver, or only one of those. */
    public enum Bind {
        TRANSCEIVER,
        PAIR,
        TRANSMITTER,
        RECEIVER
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
    public Optional<List<Server>> servers() {
        return Optional.of(Stream.of(centre, receiverCentre)
                .map(RemoteServerSettings::server)
                .distinct()
                .toList());
    }

    @Override
    public boolean isOutbound() {
        return true;
    }
}
