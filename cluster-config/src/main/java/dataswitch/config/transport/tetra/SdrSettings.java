package dataswitch.config.transport.tetra;

import dataswitch.protocol.Endpoint;
import dataswitch.protocol.tetra.SdrFrame;
import dataswitch.protocol.tetra.link.TetraLink;
import java.util.List;
import java.util.Optional;

/**
 * A connection to a Dimetra short data router.
 *
 * @param simplePis whether the link carries PIs below 128, whose layout is only inferred
 */
public record SdrSettings(
        String name,
        Common common,
        Endpoint router,
        SdrFrame.Register registration,
        int cmFlags,
        int tlFlags,
        int area,
        boolean simplePis)
        implements TetraLinkSettings {
    static final String TYPE = "sdr";

    @Override
    public String type() {
        return TYPE;
    }

    @Override
    public Optional<List<Server>> servers() {
        return Optional.of(List.of(new Server(router.host().toString(), router.port())));
    }

    @Override
    public boolean carries(TetraLink.Feature feature) {
        return simplePis && feature == TetraLink.Feature.SIMPLE_PIS;
    }

    /** Leaves out the pass number, which is a secret. */
    @Override
    public String toString() {
        return name + " at " + router;
    }
}
