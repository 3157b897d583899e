package dataswitch.streams.link;

import dataswitch.config.LinkSettings;
import java.io.IOException;

/**
 * Makes the drivers for links whose settings have the type {@code S}. A node has one instance of each factory, so the
 * factory holds any state that a transport's links share.
 */
public interface LinkDriverFactory<S extends LinkSettings> {
    /** A reload keeps a link's driver, so the driver must be able to connect with any settings of this type. */
    Class<S> settingsType();

    LinkDriver create(S settings, LinkDriver.Context context);

    /** Connects, finds out what the peer supports, and disconnects. Throws if it cannot go on. */
    default void probe(S settings, Probe probe) throws IOException {
        throw new IOException("a link of type " + settings.type() + " cannot be probed");
    }
}
