package dataswitch.streams.tetra.pei;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.PeiLine;
import dataswitch.streams.tetra.sds.TetraConnection;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The commands in which the two dialects differ. */
sealed interface Dialect permits EtsiDialect, DimetraDialect {
    /** Brings a radio from any state to one in which it can send. Returns the optional commands that it refuses. */
    List<OptionalCommand> setUp() throws IOException;

    /** Asks the radio to pass this traffic to the host. Returns a description of each refusal. */
    List<String> claimTraffic(TetraConnection.WantedTraffic wanted) throws IOException;

    /** Asks whether the radio is still there. */
    void probe() throws IOException;

    /** Returns true if the radio seems to have restarted. {@code refusal} is the radio's error for a send, or null. */
    boolean hasRestarted(PeiLine.@Nullable Failure refusal);

    /**
     * Selects the service and path for a frame, unless they are selected already. Returns the radio's error, or null.
     */
    PeiLine.@Nullable Failure select(TetraConnection.Frame frame) throws IOException;

    String sendCommand(TetraAddress to, Bytes data);

    /** Ends a send that was never answered, in case the radio still waits for its data. */
    void cancelSend() throws IOException;

    boolean hasLateResults();
}
