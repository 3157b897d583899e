package dataswitch.config.transport.tetra;

import dataswitch.config.SerialSettings;
import dataswitch.config.value.Secret;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** A radio on a serial port. */
public record PeiSettings(
        String name,
        Common common,
        SerialSettings serial,
        Dialect dialect,
        List<Secret> startup,
        Profile profile,
        Times times,
        Optional<DirectModeSettings> directMode)
        implements TetraLinkSettings {
    static final String TYPE = "pei";

    /** The two dialects give {@code +CMGS} different arguments, and nothing tells them apart safely. */
    public enum Dialect {
        ETSI,
        DIMETRA
    }

    /** Who gets the messages of the gateways' PIs: the host alone, or the radio's own screen too. */
    public enum Profile {
        HOST,
        BOTH
    }

    /**
     * The radio's own waits.
     *
     * @param transmitTimeout for the late {@code +CMGS} that says whether a message went on the air
     * @param probeTime the silence after which the radio is asked whether it is there
     * @param refreshTime how often the PIs are claimed again, in case the radio restarted unnoticed
     */
    public record Times(Duration transmitTimeout, Duration probeTime, Duration refreshTime) {}

    @Override
    public String type() {
        return TYPE;
    }

    @Override
    public boolean carriesTsi() {
        return dialect == Dialect.ETSI;
    }

    @Override
    public Optional<SerialSettings> serialPort() {
        return Optional.of(serial);
    }
}
