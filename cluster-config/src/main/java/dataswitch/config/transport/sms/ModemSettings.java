package dataswitch.config.transport.sms;

import dataswitch.config.LinkSettings;
import dataswitch.config.SerialSettings;
import dataswitch.config.transport.ErrorClasses;
import dataswitch.config.value.Secret;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** A GSM modem in PDU mode. {@code countryCode} is empty if none is set. */
public record ModemSettings(
        String name,
        SerialSettings serial,
        Optional<Secret> pin,
        List<Secret> startup,
        Times times,
        String countryCode,
        ErrorClasses errors)
        implements LinkSettings {
    static final String TYPE = "gsm-modem";

    /**
     * {@code sweep} is the interval at which the SIM's stored messages are collected. That is also the modem's
     * keep-alive.
     */
    public record Times(Duration command, Duration send, Duration sweep, Duration reassembly) {}

    @Override
    public String type() {
        return TYPE;
    }

    @Override
    public Optional<SerialSettings> serialPort() {
        return Optional.of(serial);
    }
}
