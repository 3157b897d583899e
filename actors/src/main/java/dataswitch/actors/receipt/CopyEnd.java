package dataswitch.actors.receipt;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.journal.CopyState;
import dataswitch.actors.telegram.ReceiptRequest;
import dataswitch.actors.telegram.Telegram;
import dataswitch.config.Refusal;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Words;
import dataswitch.streams.CopyId;
import dataswitch.streams.app.JsonWriter;
import org.jspecify.annotations.Nullable;

/**
 * How one copy has ended.
 *
 * @param request null unless the sender has asked for receipts
 * @param to the destination as it is written in a header, or empty if the copy had none
 * @param reason present for a drop
 * @param refusal the routing rule that the copy broke, if it broke one
 */
public record CopyEnd(
        CopyId copyId,
        @Nullable ReceiptRequest request,
        String to,
        CopyState state,
        @Nullable DropReason reason,
        @Nullable Refusal refusal) {
    static CopyEnd of(Telegram telegram, CopyState state) {
        return new CopyEnd(
                telegram.copyId(), telegram.receipt(), telegram.destination().toString(), state, null, null);
    }

    CopyEnd withState(CopyState other) {
        return new CopyEnd(copyId, request, to, other, reason, refusal);
    }

    /** The fields of a client's item. */
    Bytes toFields() {
        String reference = requireNonNull(request).reference();
        return new JsonWriter()
                .field("telegram_id", copyId.telegram().toString())
                .field("copy", copyId.number())
                .field("reference", reference.isEmpty() ? null : reference)
                .field("to", to.isEmpty() ? null : to)
                .field("state", Words.of(state))
                .field("reason", reason == null ? null : reason.toString())
                .field("detail", refusal == null ? null : refusal.cause())
                .end();
    }

    /** The body for a UDP or TCP application, such as {@code receipt job-17 dropped expired ID 0 7034 130}. */
    Bytes toText() {
        return Bytes.utf8(String.join(
                " ",
                "receipt",
                requireNonNull(request).reference(),
                Words.of(state),
                reason == null ? "-" : reason.toString(),
                copyId.telegram().toString(),
                String.valueOf(copyId.number()),
                to.isEmpty() ? "- -" : to));
    }
}
