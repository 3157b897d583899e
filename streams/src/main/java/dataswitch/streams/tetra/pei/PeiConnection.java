package dataswitch.streams.tetra.pei;

import static java.util.Objects.requireNonNull;

import dataswitch.config.transport.tetra.PeiSettings;
import dataswitch.protocol.tetra.PeiLine;
import dataswitch.protocol.tetra.SdsCodec;
import dataswitch.protocol.tetra.SdsType;
import dataswitch.streams.connection.SerialDevice;
import dataswitch.streams.connection.TimedConnection;
import dataswitch.streams.link.LinkObserver;
import dataswitch.streams.tetra.sds.TetraConnection;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A radio on an open serial port. This class keeps the radio set up, and detects when it has gone or restarted. */
public final class PeiConnection implements TetraConnection {
    /** If the radio has sent no late result for this many messages, we assume that it never sends any. */
    private static final int SENDS_AWAITING_LATE_RESULT = 2;

    private static final int MAX_RETRIED_AFTER_RESTART = 4096;

    private final PeiSettings settings;
    private final Context context;
    private final PeiSession session;
    private final Dialect dialect;
    private @Nullable WantedTraffic claimedTraffic;
    private long claimAgainNs;
    /** Frames whose refusal was blamed on a restart of the radio. A second refusal of such a frame is not. */
    private final Set<Frame> retriedAfterRestart = new HashSet<>();

    private int sendsTaken;
    private @Nullable Frame prepared;
    private PeiLine.@Nullable Failure sendRefusal;

    private PeiConnection(PeiSettings settings, Context context, TimedConnection connection) {
        this.settings = settings;
        this.context = context;
        this.session = new PeiSession(connection, context, settings.common().commandTimeout(), settings.errors());
        this.dialect = settings.dialect() == PeiSettings.Dialect.ETSI
                ? new EtsiDialect(session, settings)
                : new DimetraDialect(session);
    }

    public static TetraConnection connect(PeiSettings settings, Context context) throws IOException {
        PeiConnection pei = new PeiConnection(
                settings,
                context,
                SerialDevice.open(
                                settings.name(),
                                settings.serial(),
                                context.wakeSignal(),
                                context.observer().failures())
                        .recordIn(context.dialogue()));
        try {
            pei.setUp();
            return pei;
        } catch (IOException | RuntimeException e) {
            pei.close();
            throw e;
        }
    }

    private void setUp() throws IOException {
        List<String> refused = dialect.setUp().stream()
                .map(command -> command.text() + ", so " + command.consequence())
                .toList();
        if (!refused.isEmpty()) warn("refuses " + String.join("; and ", refused));
        for (int i = 0; i < settings.startup().size(); i++) {
            PeiLine.Failure refusal = session.optional(settings.startup().get(i).reveal());
            // The warning gives only the command's number, because the command may contain a PIN.
            if (refusal != null) warn("refuses startup command " + (i + 1) + " with " + refusal);
        }
    }

    @Override
    public void poll(WantedTraffic wanted) throws IOException {
        session.readPending();
        if (session.idleNs() >= settings.times().probeTime().toNanos()) dialect.probe();
        setUpIfRestarted(null);
        if (!wanted.equals(claimedTraffic) || session.nowNs() - claimAgainNs >= 0) claimTraffic(wanted);
    }

    private void claimTraffic(WantedTraffic wanted) throws IOException {
        List<String> refused = dialect.claimTraffic(wanted);
        if (!refused.isEmpty()) warn("will not hand over its messages: it answers " + String.join(", and ", refused));
        claimedTraffic = wanted;
        claimAgainNs = session.nowNs()
                + (refused.isEmpty()
                                ? settings.times().refreshTime()
                                : settings.times().probeTime())
                        .toNanos();
    }

    /** Returns true if the radio seemed to have restarted, and has been set up again. */
    private boolean setUpIfRestarted(PeiLine.@Nullable Failure refusal) throws IOException {
        if (!dialect.hasRestarted(refusal)) return false;
        context.observer().count(LinkObserver.Event.RESTARTED);
        setUp();
        if (claimedTraffic != null) claimTraffic(claimedTraffic);
        return true;
    }

    @Override
    public void prepare(Frame frame) throws IOException {
        // A refusal is ignored here. It happens again, and is handled, when the frame is sent.
        if (!frame.equals(prepared)) dialect.select(frame);
        prepared = frame;
    }

    @Override
    public SendOutcome send(Frame frame, SendListener sendListener) throws IOException {
        if (settings.dialect() == PeiSettings.Dialect.DIMETRA
                && (frame.to().hasNetwork() || frame.message().type() != SdsType.TYPE_4)) {
            return SendOutcome.REFUSED;
        }
        SendOutcome outcome = attempt(frame, sendListener);
        if (sendRefusal != null && !retriedAfterRestart.remove(frame) && setUpIfRestarted(sendRefusal)) {
            if (retriedAfterRestart.size() == MAX_RETRIED_AFTER_RESTART) retriedAfterRestart.clear();
            retriedAfterRestart.add(frame);
            return SendOutcome.BUSY;
        }
        if (outcome == SendOutcome.UNANSWERED) {
            dialect.cancelSend();
            dialect.probe();
        }
        return outcome;
    }

    /** Leaves {@link #sendRefusal} set if the radio did not take the message. */
    private SendOutcome attempt(Frame frame, SendListener sendListener) throws IOException {
        sendRefusal = dialect.select(frame);
        if (sendRefusal == null && setUpIfRestarted(null)) sendRefusal = dialect.select(frame);
        boolean pathRefused =
                sendRefusal != null && frame.path() != null && session.radio().path() == null;
        if (pathRefused && !requireNonNull(sendRefusal).isAboutTheWholeRadio()) return SendOutcome.NOT_TRANSMITTED;
        if (sendRefusal != null) {
            return session.isTemporary(sendRefusal) ? SendOutcome.BUSY : logRefusal(frame, sendRefusal);
        }

        long timeoutNs = settings.times().transmitTimeout().toNanos();
        boolean expectsResult = dialect.hasLateResults()
                && (session.radio().givesLateResults() || sendsTaken < SENDS_AWAITING_LATE_RESULT);
        // Waiting for most of the minimum gap delays nothing, and catches an error that follows OK.
        long minHoldNs = settings.common().minGap().toNanos() / 4 * 3;
        CmgsCommand cmgs = new CmgsCommand(session, frame, sendListener);
        SendOutcome outcome = cmgs.run(
                dialect.sendCommand(frame.to(), SdsCodec.encode(frame.message())),
                expectsResult ? timeoutNs : 0,
                Math.min(timeoutNs, minHoldNs));
        if (cmgs.wasTaken()) {
            sendsTaken = Math.min(sendsTaken + 1, SENDS_AWAITING_LATE_RESULT);
        } else {
            sendRefusal = cmgs.failure();
        }
        return outcome == SendOutcome.REFUSED ? logRefusal(frame, cmgs.failure()) : outcome;
    }

    private SendOutcome logRefusal(Frame frame, PeiLine.@Nullable Failure failure) {
        warn("refuses a message for " + frame.to() + " with " + failure);
        return SendOutcome.REFUSED;
    }

    private void warn(String message) {
        context.log().warn(() -> "link " + settings.name() + ": the radio " + message);
    }

    @Override
    public @Nullable String outage() {
        return session.radio().outage();
    }

    @Override
    public boolean inDirectMode() {
        return session.radio().isDirect();
    }

    @Override
    public int maxBytes() {
        return session.radio().maxBytes();
    }

    @Override
    public void close() {
        session.close();
    }
}
