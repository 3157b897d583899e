package dataswitch.streams.tetra.pei;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.PeiLine;
import dataswitch.streams.tetra.sds.TetraConnection;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The commands of older Motorola radios. Only those that the Dimetra training material shows are used. */
final class DimetraDialect implements Dialect {
    private static final String SELECT = "AT+CSDS=0";

    private final PeiSession session;
    private boolean justSelected;

    DimetraDialect(PeiSession session) {
        this.session = session;
    }

    @Override
    public List<OptionalCommand> setUp() throws IOException {
        session.ping();
        for (String command : List.of("AT+CSDS=?", SELECT)) {
            PeiLine.Failure refusal = session.command(command);
            if (refusal != null) {
                throw new IOException("the radio answers " + command + " with " + refusal + "; is its dialect etsi?");
            }
        }
        justSelected = true;
        return List.of();
    }

    /** A PI is registered by sending it alone to address 0. There is no known way to unregister a PI. */
    @Override
    public List<String> claimTraffic(TetraConnection.WantedTraffic wanted) throws IOException {
        // A radio that has restarted unnoticed has also forgotten the selected service.
        if (!justSelected) session.command(SELECT);
        justSelected = false;
        List<String> refused = new ArrayList<>();
        for (int pi : wanted.pis()) {
            PeiLine.Failure refusal = register(pi);
            if (refusal != null && refusal.code() != PeiLine.Failure.ALREADY_REGISTERED) {
                refused.add("PI " + pi + " with " + refusal);
            }
        }
        for (int pi : wanted.extraPis()) register(pi);
        return refused;
    }

    private PeiLine.@Nullable Failure register(int pi) throws IOException {
        return session.run(sendCommand(TetraAddress.of(0), Bytes.of(pi)));
    }

    @Override
    public void probe() throws IOException {
        session.ping();
    }

    /**
     * In this dialect the only sign of a restart is that the radio refuses a PI that it has forgotten. The error code
     * for that is not public.
     */
    @Override
    public boolean hasRestarted(PeiLine.@Nullable Failure refusal) {
        return refusal != null && (!refusal.isPassing() || refusal.code() == 3);
    }

    @Override
    public PeiLine.@Nullable Failure select(TetraConnection.Frame frame) {
        return null;
    }

    @Override
    public String sendCommand(TetraAddress to, Bytes data) {
        return "AT+CMGS=" + to + ",1,0," + 8 * data.size() + "\r" + data.toHex() + "\u001A";
    }

    /** The dialect allows no control characters. */
    @Override
    public void cancelSend() {}

    @Override
    public boolean hasLateResults() {
        return false;
    }
}
