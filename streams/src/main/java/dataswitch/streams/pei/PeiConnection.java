package dataswitch.streams.pei;

import static java.util.Objects.requireNonNull;

import dataswitch.config.transport.tetra.PeiSettings;
import dataswitch.protocol.tetra.PeiLine;
import dataswitch.protocol.tetra.SdsCodec;
import dataswitch.protocol.tetra.SdsType;
import dataswitch.streams.connection.SerialDevice;
import dataswitch.streams.connection.TimedConnection;
import dataswitch.streams.link.LinkObserver;
import dataswitch.streams.sds.TetraConnection;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A radio on an open serial port. It keeps the radio set up, and finds out when it has gone or restarted. */
public final class PeiConnection implements TetraConnection {
    /** A radio that has given no late result by then is taken for one that gives none. */
    private static final int OMISSIONS_TOLERATED = 2;

    private static final int MAX_EXCUSED = 4096;

    private final PeiSettings settings;
    private final Context context;
    private final PeiSession session;
    private final Dialect dialect;
    private @Nullable Interests claimed;
    private long claimAgainNs;
    /** Frames whose refusal has been put down to a restart once, and will not be again. */
    private final Set<Frame> excused = new HashSet<>();

    private int omissions;
    private @Nullable Frame prepared;
    private PeiLine.@Nullable Failure sendRefusal;

    private PeiConnection(PeiSettings settings, Context context, TimedConnection connection) {
        this.settings = settings;
        this.context = context;
        this.session = new PeiSession(connection, context, settings.common().commandTimeout());
        this.dialect = settings.dialect() == PeiSettings.Dialect.ETSI
                ? new EtsiDialect(session, settings)
                : new DimetraDialect(session);
    }

    public static TetraConnection connect(PeiSettings settings, Context context) throws IOException {
        PeiConnection bearer = new PeiConnection(
                settings, context, SerialDevice.open(settings.name(), settings.serial(), context.wakeSignal()));
        try {
            bearer.setUp();
            return bearer;
        } catch (IOException | RuntimeException e) {
            bearer.close();
            throw e;
        }
    }

    private void setUp() throws IOException {
        dialect.setUp();
        for (int i = 0; i < settings.startup().size(); i++) {
            PeiLine.Failure refusal = session.command(settings.startup().get(i).reveal());
            // By its number, since it may hold a PIN.
            if (refusal != null) warn("refuses startup command " + (i + 1) + " with " + refusal);
        }
    }

    @Override
    public void tend(Interests interests) throws IOException {
        session.catchUp();
        if (session.unaskedNs() >= settings.times().probeTime().toNanos()) dialect.probe();
        recover(null);
        if (!interests.equals(claimed) || session.nowNs() - claimAgainNs >= 0) claim(interests);
    }

    private void claim(Interests interests) throws IOException {
        List<String> refused = dialect.claim(interests);
        if (!refused.isEmpty()) warn("will not hand over its messages: it answers " + String.join(", and ", refused));
        claimed = interests;
        claimAgainNs = session.nowNs()
                + (refused.isEmpty()
                                ? settings.times().refreshTime()
                                : settings.times().probeTime())
                        .toNanos();
    }

    /** True if the radio seems to have restarted, and has been set up again. */
    private boolean recover(PeiLine.@Nullable Failure refusal) throws IOException {
        if (!dialect.hasRestarted(refusal)) return false;
        context.observer().count(LinkObserver.Event.RESTARTED);
        setUp();
        if (claimed != null) claim(claimed);
        return true;
    }

    @Override
    public void prepare(Frame frame) throws IOException {
        // A refusal is met again, and dealt with, when the frame's turn has come.
        if (!frame.equals(prepared)) dialect.select(frame);
        prepared = frame;
    }

    @Override
    public Sent send(Frame frame, Progress progress) throws IOException {
        if (settings.dialect() == PeiSettings.Dialect.DIMETRA
                && (frame.to().hasNetwork() || frame.message().type() != SdsType.TYPE_4)) {
            return Sent.REFUSED;
        }
        Sent sent = attempt(frame, progress);
        if (sendRefusal != null && !excused.remove(frame) && recover(sendRefusal)) {
            if (excused.size() == MAX_EXCUSED) excused.clear();
            excused.add(frame);
            return Sent.BUSY;
        }
        if (sent == Sent.UNANSWERED) {
            dialect.cancelSend();
            dialect.probe();
        }
        return sent;
    }

    /** Leaves {@link #sendRefusal} set if the radio did not take the message. */
    private Sent attempt(Frame frame, Progress progress) throws IOException {
        sendRefusal = dialect.select(frame);
        if (sendRefusal == null && recover(null)) sendRefusal = dialect.select(frame);
        boolean pathRefused =
                sendRefusal != null && frame.path() != null && session.radio().path() == null;
        if (pathRefused && !requireNonNull(sendRefusal).isAboutTheWholeRadio()) return Sent.NOT_TRANSMITTED;
        if (sendRefusal != null) return sendRefusal.isPassing() ? Sent.BUSY : refused(frame, sendRefusal);

        long timeoutNs = settings.times().transmitTimeout().toNanos();
        boolean expectsResult =
                dialect.hasLateResults() && (session.radio().givesLateResults() || omissions < OMISSIONS_TOLERATED);
        // Most of the gap costs nothing, and catches an error that comes after OK.
        long freeHoldNs = settings.common().minGap().toNanos() / 4 * 3;
        CmgsCommand cmgs = new CmgsCommand(session, frame, progress);
        Sent sent = cmgs.run(
                dialect.sendCommand(frame.to(), SdsCodec.encode(frame.message())),
                expectsResult ? timeoutNs : 0,
                Math.min(timeoutNs, freeHoldNs));
        if (cmgs.wasTaken()) {
            omissions = Math.min(omissions + 1, OMISSIONS_TOLERATED);
        } else {
            sendRefusal = cmgs.failure();
        }
        return sent == Sent.REFUSED ? refused(frame, cmgs.failure()) : sent;
    }

    private Sent refused(Frame frame, PeiLine.@Nullable Failure failure) {
        warn("refuses a message for " + frame.to() + " with " + failure);
        return Sent.REFUSED;
    }

    private void warn(String words) {
        context.log().warn(() -> "link " + settings.name() + ": the radio " + words);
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
    public boolean hasReports() {
        return true;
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
