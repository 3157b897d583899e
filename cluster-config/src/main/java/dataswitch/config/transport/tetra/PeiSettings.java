package dataswitch.config.transport.tetra;

import dataswitch.config.SerialSettings;
import dataswitch.config.transport.ErrorClasses;
import dataswitch.config.value.Secret;
import dataswitch.protocol.tetra.link.TetraLink;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** A TETRA radio on a serial port. */
public record PeiSettings(
        String name,
        Common common,
        SerialSettings serial,
        Dialect dialect,
        List<Secret> startup,
        Profile profile,
        Times times,
        Selection selection,
        ErrorClasses errors,
        Optional<DirectModeSettings> directMode)
        implements TetraLinkSettings {
    static final String TYPE = "pei";

    /** The dialects have different arguments for {@code +CMGS}, and there is no safe way to detect the dialect. */
    public enum Dialect {
        ETSI,
        DIMETRA
    }

    /** Who receives the messages with the gateways' PIs: only the switch, or also the radio's own display. */
    public enum Profile {
        HOST,
        BOTH
    }

    /**
     * Timeouts and intervals that apply only to a radio.
     *
     * @param transmitTimeout how long to wait for the later {@code +CMGS} that says whether a message was transmitted
     * @param probeTime the idle time after which a keep-alive command is sent to the radio
     * @param refreshTime how often the PIs are registered again, in case the radio has restarted unnoticed
     */
    public record Times(Duration transmitTimeout, Duration probeTime, Duration refreshTime) {}

    /**
     * The optional fields of {@code AT+CTSDS}. The radio's own default holds for those after the last one that is set.
     */
    public record Selection(Optional<Integer> area, Optional<Priority> priority, Optional<Boolean> encryption) {}

    /** The priority with which the radio asks for access to the control channel. */
    public enum Priority {
        LOW,
        HIGH,
        EMERGENCY
    }

    /** Returns these settings with what a probe has found out about the radio. */
    public PeiSettings with(SerialSettings newSerial, Dialect newDialect, Selection newSelection) {
        return new PeiSettings(
                name, common, newSerial, newDialect, startup, profile, times, newSelection, errors, directMode);
    }

    @Override
    public String type() {
        return TYPE;
    }

    @Override
    public boolean carries(TetraLink.Feature feature) {
        return dialect == Dialect.ETSI
                || feature == TetraLink.Feature.SIMPLE_PIS
                || feature == TetraLink.Feature.REPORTS;
    }

    @Override
    public Optional<SerialSettings> serialPort() {
        return Optional.of(serial);
    }
}
