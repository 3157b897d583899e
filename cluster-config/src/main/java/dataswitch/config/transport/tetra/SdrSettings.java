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

    /** Leaves out the pass number, which is a secret. */
    @Override
    public String toString() {
        return name + " at " + router;
    }
}
