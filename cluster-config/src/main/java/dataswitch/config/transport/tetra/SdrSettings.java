package dataswitch.config.transport.tetra;

import dataswitch.protocol.Endpoint;
import dataswitch.protocol.tetra.SdrFrame;

/** A connection to a Dimetra short data router. */
public record SdrSettings(
        String name, Common common, Endpoint router, SdrFrame.Register registration, int cmFlags, int tlFlags, int area)
        implements TetraLinkSettings {
    static final String TYPE = "sdr";

    @Override
    public String type() {
        return TYPE;
    }

    @Override
    public boolean carriesTsi() {
        return false;
    }

    /** Without the pass number. */
    @Override
    public String toString() {
        return name + " at " + router;
    }
}
