package dataswitch.streams.pei;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.protocol.tetra.PeiLine;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.streams.sds.TetraConnection;
import java.io.IOException;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One {@code +CMGS} with all that belongs to it: the answer, the late result, and an error that comes after OK. */
final class CmgsCommand {
    /** After an error that follows OK, the late result comes at once or not at all. */
    private static final long AFTER_ERROR_NS = MILLISECONDS.toNanos(500);

    private final PeiSession session;
    private final TetraConnection.Frame frame;
    private final TetraConnection.Progress progress;
    private PeiLine.@Nullable Failure failure;
    private boolean taken;
    private boolean finished;
    private boolean transmitted;
    private boolean failed;

    CmgsCommand(PeiSession session, TetraConnection.Frame frame, TetraConnection.Progress progress) {
        this.session = session;
        this.frame = frame;
        this.progress = progress;
    }

    /**
     * Writes the command and its data at once, since the prompt is optional. The wait for the late result ends {@code
     * holdNs} after OK or {@code holdFromStartNs} after the write, whichever is later.
     */
    TetraConnection.Sent run(String command, long holdNs, long holdFromStartNs) throws IOException {
        session.catchUp();
        progress.starting();
        long startedNs = session.nowNs();
        session.watch(this::onHeard);
        try {
            session.write(command);
            await(session.deadlineNs(), () -> finished);
            if (!taken) {
                return failure == null
                        ? TetraConnection.Sent.UNANSWERED
                        : failure.isPassing() ? TetraConnection.Sent.BUSY : TetraConnection.Sent.REFUSED;
            }
            long nowNs = session.nowNs();
            await(
                    nowNs + Math.max(holdNs, startedNs + holdFromStartNs - nowNs),
                    () -> transmitted || failed || failure != null);
            if (failure != null) await(session.nowNs() + AFTER_ERROR_NS, () -> transmitted || failed);
        } finally {
            session.watch(heard -> {});
        }
        if (transmitted) return TetraConnection.Sent.DONE;
        if (failure != null) return failure.isPassing() ? TetraConnection.Sent.COLLIDED : TetraConnection.Sent.REFUSED;
        return failed ? TetraConnection.Sent.NOT_TRANSMITTED : TetraConnection.Sent.DONE;
    }

    private void await(long deadlineNs, BooleanSupplier over) throws IOException {
        while (!over.getAsBoolean()) {
            PeiLine line = session.next(deadlineNs);
            if (line == null) return;
            if (line == PeiLine.Mark.OK) {
                take();
                finished = true;
            } else if (line instanceof PeiLine.Failure error) {
                failure = error;
                progress.failed();
                finished = true;
            } else if (line instanceof PeiLine.SendResult result) {
                onResult(result);
            }
        }
    }

    private void onResult(PeiLine.SendResult result) {
        int status = result.status().orElse(-1);
        if (status != PeiLine.SendResult.TRANSMITTED && status != PeiLine.SendResult.FAILED) {
            take();
            return;
        }

        // It may be the result of an earlier message, for which we had stopped waiting.
        OptionalInt ours = reference();
        boolean comparable = ours.isPresent() && result.reference().isPresent();
        if (comparable ? !ours.equals(result.reference()) : !taken) return;
        take();
        failed = status == PeiLine.SendResult.FAILED;
        if (failed) progress.failed();
        else transmit();
    }

    /** A report proves the transmission, for a radio that leaves the late result out. */
    private void onHeard(PeiSession.Heard heard) {
        if (taken
                && heard.from().ssi() == frame.to().ssi()
                && heard.message() instanceof SdsMessage.Confirmation report
                && reference().equals(OptionalInt.of(report.reference()))) {
            transmit();
        }
    }

    private OptionalInt reference() {
        return frame.message() instanceof SdsMessage.Transfer transfer
                ? OptionalInt.of(transfer.reference())
                : OptionalInt.empty();
    }

    private void take() {
        if (!taken) progress.taken();
        taken = true;
    }

    private void transmit() {
        if (!transmitted) progress.transmitted();
        transmitted = true;
    }

    boolean wasTaken() {
        return taken;
    }

    PeiLine.@Nullable Failure failure() {
        return failure;
    }
}
