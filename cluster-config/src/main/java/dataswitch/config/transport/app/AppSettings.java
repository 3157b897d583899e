package dataswitch.config.transport.app;

import dataswitch.config.Refusal;
import dataswitch.config.TransportSettings;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import org.jspecify.annotations.Nullable;

/** A gateway of clients. The clients themselves are set up in their application. */
public record AppSettings() implements TransportSettings {
    @Override
    public Service service() {
        return Service.APP;
    }

    @Override
    public @Nullable Refusal refusalOf(Subscriber destination) {
        return null;
    }
}
