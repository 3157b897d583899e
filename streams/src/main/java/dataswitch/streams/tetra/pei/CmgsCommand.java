package dataswitch.streams.tetra.pei;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.protocol.tetra.PeiLine;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.streams.tetra.sds.TetraConnection;
import java.io.IOException;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs one {@code +CMGS} command, which sends a message. It handles the answer, an error that follows OK, and the late
 * result, in which the radio says whether it has transmitted the message.
 */
final class CmgsCommand {
    /** After an error that follows OK, the late result comes at once or never. */
    private static final long AFTER_ERROR_NS = MILLISECONDS.toNanos(500);

    private final PeiSession session;
    private final TetraConnection.Frame frame;
    private final TetraConnection.SendListener sendListener;
    private PeiLine.@Nullable Failure failure;
    private boolean taken;
    private boolean finished;
    private boolean transmitted;
    private boolean failed;

    CmgsCommand(PeiSession session, TetraConnection.Frame frame, TetraConnection.SendListener sendListener) {
        this.session = session;
        this.frame = frame;
        this.sendListener = sendListener;
    }

    /**
     * Writes the command and its data together, because the radio's prompt is optional. The wait for the late result
     * ends {@code holdNs} after OK or {@code holdFromStartNs} after the write, whichever is later.
     */
    TetraConnection.SendOutcome run(String command, long holdNs, long holdFromStartNs) throws IOException {
        session.readPending();
        sendListener.onStarting();
        long startedNs = session.nowNs();
        session.setMessageListener(this::onMessage);
        try {
            session.write(command);
            await(session.deadlineNs(), () -> finished);
            if (!taken) {
                return failure == null
                        ? TetraConnection.SendOutcome.UNANSWERED
                        : session.isTemporary(failure)
                                ? TetraConnection.SendOutcome.BUSY
                                : TetraConnection.SendOutcome.REFUSED;
            }
            long nowNs = session.nowNs();
            await(
                    nowNs + Math.max(holdNs, startedNs + holdFromStartNs - nowNs),
                    () -> transmitted || failed || failure != null);
            if (failure != null) await(session.nowNs() + AFTER_ERROR_NS, () -> transmitted || failed);
        } finally {
            session.setMessageListener(received -> {});
        }
        if (transmitted) return TetraConnection.SendOutcome.DONE;
        if (failure != null) {
            return session.isTemporary(failure)
                    ? TetraConnection.SendOutcome.COLLIDED
                    : TetraConnection.SendOutcome.REFUSED;
        }
        return failed ? TetraConnection.SendOutcome.NOT_TRANSMITTED : TetraConnection.SendOutcome.DONE;
    }

    private void await(long deadlineNs, BooleanSupplier isDone) throws IOException {
        while (!isDone.getAsBoolean()) {
            PeiLine line = session.next(deadlineNs);
            if (line == null) return;
            if (line == PeiLine.Mark.OK) {
                markTaken();
                finished = true;
            } else if (line instanceof PeiLine.Failure error) {
                failure = error;
                sendListener.onFailed();
                finished = true;
            } else if (line instanceof PeiLine.SendResult result) {
                onResult(result);
            }
        }
    }

    private void onResult(PeiLine.SendResult result) {
        int status = result.status().orElse(-1);
        if (status != PeiLine.SendResult.TRANSMITTED && status != PeiLine.SendResult.FAILED) {
            markTaken();
            return;
        }

        // The result may belong to an earlier message, for which we had stopped waiting.
        OptionalInt ours = reference();
        boolean comparable = ours.isPresent() && result.reference().isPresent();
        if (comparable ? !ours.equals(result.reference()) : !taken) return;
        markTaken();
        failed = status == PeiLine.SendResult.FAILED;
        if (failed) sendListener.onFailed();
        else markTransmitted();
    }

    /** A delivery report proves the transmission, even if the radio sends no late result. */
    private void onMessage(PeiSession.ReceivedMessage received) {
        if (taken
                && received.from().ssi() == frame.to().ssi()
                && received.message() instanceof SdsMessage.Confirmation report
                && reference().equals(OptionalInt.of(report.reference()))) {
            markTransmitted();
        }
    }

    private OptionalInt reference() {
        return frame.message() instanceof SdsMessage.Transfer transfer
                ? OptionalInt.of(transfer.reference())
                : OptionalInt.empty();
    }

    private void markTaken() {
        if (!taken) sendListener.onTaken();
        taken = true;
    }

    private void markTransmitted() {
        if (!transmitted) sendListener.onTransmitted();
        transmitted = true;
    }

    boolean wasTaken() {
        return taken;
    }

    PeiLine.@Nullable Failure failure() {
        return failure;
    }
}
