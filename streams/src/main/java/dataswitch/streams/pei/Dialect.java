package dataswitch.streams.pei;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.PeiLine;
import dataswitch.streams.sds.TetraConnection;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The commands in which the two dialects differ. */
sealed interface Dialect permits EtsiDialect, DimetraDialect {
    /** Brings a radio from any state to one in which it can send. */
    void setUp() throws IOException;

    /** Has the radio hand this traffic to the host. Gives what it refused, in words. */
    List<String> claimTraffic(TetraConnection.WantedTraffic wanted) throws IOException;

    /** Asks whether the radio is still there. */
    void probe() throws IOException;

    /**
     * Whether there are signs that the radio has restarted. {@code refusal} is its answer to a send, if it refused one.
     */
    boolean hasRestarted(PeiLine.@Nullable Failure refusal);

    /** Selects what a frame needs, if that is not selected yet. Gives the radio's refusal, or null. */
    PeiLine.@Nullable Failure select(TetraConnection.Frame frame) throws IOException;

    String sendCommand(TetraAddress to, Bytes data);

    /** Ends a send that was never answered, in case the radio still waits for its data. */
    void cancelSend() throws IOException;

    boolean hasLateResults();
}
