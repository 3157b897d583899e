package dataswitch.streams.pei;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.protocol.tetra.PeiLine;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.streams.sds.Bearer;
import java.io.IOException;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One {@code +CMGS} with all that belongs to it: the answer, the late result, and an error that comes after OK. */
final class Exchange {
    /** After an error that follows OK, the late result comes at once or not at all. */
    private static final long AFTER_ERROR_NS = MILLISECONDS.toNanos(500);

    private final PeiChannel channel;
    private final Bearer.Frame frame;
    private final Bearer.Progress progress;
    private PeiLine.@Nullable Failure failure;
    private boolean taken;
    private boolean finished;
    private boolean transmitted;
    private boolean failed;

    Exchange(PeiChannel channel, Bearer.Frame frame, Bearer.Progress progress) {
        this.channel = channel;
        this.frame = frame;
        this.progress = progress;
    }

    /**
     * Writes the command and its data at once, since the prompt is optional. The wait for the late result ends {@code
     * holdNs} after OK or {@code holdFromStartNs} after the write, whichever is later.
     */
    Bearer.Sent run(String command, long holdNs, long holdFromStartNs) throws IOException {
        channel.catchUp();
        progress.starting();
        long startedNs = channel.nowNs();
        channel.watch(this::onHeard);
        try {
            channel.write(command);
            await(channel.deadlineNs(), () -> finished);
            if (!taken) {
                return failure == null
                        ? Bearer.Sent.UNANSWERED
                        : failure.isPassing() ? Bearer.Sent.BUSY : Bearer.Sent.REFUSED;
            }
            long nowNs = channel.nowNs();
            await(
                    nowNs + Math.max(holdNs, startedNs + holdFromStartNs - nowNs),
                    () -> transmitted || failed || failure != null);
            if (failure != null) await(channel.nowNs() + AFTER_ERROR_NS, () -> transmitted || failed);
        } finally {
            channel.watch(heard -> {});
        }
        if (transmitted) return Bearer.Sent.DONE;
        if (failure != null) return failure.isPassing() ? Bearer.Sent.COLLIDED : Bearer.Sent.REFUSED;
        return failed ? Bearer.Sent.NOT_TRANSMITTED : Bearer.Sent.DONE;
    }

    private void await(long deadlineNs, BooleanSupplier over) throws IOException {
        while (!over.getAsBoolean()) {
            PeiLine line = channel.next(deadlineNs);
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
    private void onHeard(PeiChannel.Heard heard) {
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
