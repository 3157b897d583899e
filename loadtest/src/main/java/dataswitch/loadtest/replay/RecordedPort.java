package dataswitch.loadtest.replay;

import dataswitch.protocol.Service;
import dataswitch.protocol.recording.Recorded;

/** A gateway of a recording, or a port to which a capture shows traffic. */
public record RecordedPort(Service service, int port) {
    static RecordedPort of(Recorded recorded) {
        return new RecordedPort(recorded.service(), recorded.gateway());
    }

    @Override
    public String toString() {
        return service + " " + port;
    }
}
