package dataswitch.actors.journal;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.cluster.AddressCodec;
import dataswitch.actors.cluster.PeerInput;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.CopyId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the steps of one block in turn. A search skips most steps, so a {@link Step} is made only on request. */
final class BlockReader {
    private static final List<StepKind> KINDS = List.of(StepKind.values());

    private final PeerInput in;
    private final long[] issuers = new long[StepLayout.SLOTS];
    private final String[] words = new String[StepLayout.SLOTS];
    private StepKind kind = StepKind.ARRIVED;
    private long issuer;
    private long epochNs;
    private int copy;
    private long afterMicros;
    private Step.@Nullable Ends ends;
    private Step.Detail detail = Step.Detail.NONE;
    private Step.@Nullable Route route;
    private @Nullable Subscriber source;
    private @Nullable Subscriber destination;

    BlockReader(byte[] steps) {
        in = new PeerInput(steps);
    }

    /** Moves to the next step. Returns false at the end of the block. */
    boolean next() {
        if (in.position() == in.limit()) return false;
        int tag = in.readByteUnsigned();
        kind = KINDS.get(tag & StepLayout.KIND_BITS);
        int slot = in.readByteUnsigned();
        if (has(slot, StepLayout.NEW_SLOT)) issuers[slot & ~StepLayout.NEW_SLOT] = in.readLong();
        issuer = issuers[slot & ~StepLayout.NEW_SLOT];
        epochNs += in.readVarLong(false);
        copy = has(tag, StepLayout.HAS_COPY) ? in.readVarInt(true) : 0;
        afterMicros = in.readVarLong(false);
        ends = has(tag, StepLayout.HAS_ENDS) ? readEnds() : null;
        detail = has(tag, StepLayout.HAS_DETAIL) ? readDetail() : Step.Detail.NONE;
        return true;
    }

    private Step.Ends readEnds() {
        int flags = in.readByteUnsigned();
        if (has(flags, StepLayout.NEW_ROUTE)) {
            route = new Step.Route(
                    in.readVarInt(false), readWord(), in.readVarInt(false), readWord(), in.readVarLong(true));
        }
        if (has(flags, StepLayout.NEW_SOURCE)) source = AddressCodec.readSubscriber(in);
        if (has(flags, StepLayout.NEW_DESTINATION)) destination = AddressCodec.readSubscriber(in);
        return new Step.Ends(
                requireNonNull(route),
                has(flags, StepLayout.HAS_SOURCE) ? source : null,
                has(flags, StepLayout.HAS_DESTINATION) ? destination : null,
                has(flags, StepLayout.HAS_NAMED) ? in.readString() : "",
                in.readVarInt(true));
    }

    private Step.Detail readDetail() {
        int flags = in.readByteUnsigned();
        return new Step.Detail(
                has(flags, StepLayout.HAS_WORD) ? readWord() : "",
                has(flags, StepLayout.HAS_NOTE) ? readWord() : "",
                has(flags, StepLayout.HAS_REFERENCE) ? in.readString() : "",
                has(flags, StepLayout.HAS_LINK) ? readWord() : "",
                has(flags, StepLayout.HAS_COUNT) ? in.readVarInt(true) : 0,
                has(flags, StepLayout.HAS_REPORT_WITHIN) ? in.readVarLong(true) : 0,
                has(flags, StepLayout.HAS_BODY) ? Bytes.wrap(in.readBytes(in.readCount())) : Bytes.EMPTY);
    }

    private String readWord() {
        int slot = in.readByteUnsigned();
        if (has(slot, StepLayout.NEW_SLOT)) words[slot & ~StepLayout.NEW_SLOT] = in.readString();
        return requireNonNull(words[slot & ~StepLayout.NEW_SLOT]);
    }

    private static boolean has(int flags, int bit) {
        return (flags & bit) != 0;
    }

    StepKind kind() {
        return kind;
    }

    long epochNs() {
        return epochNs;
    }

    Step.@Nullable Ends ends() {
        return ends;
    }

    Step.Detail detail() {
        return detail;
    }

    CopyId copyId() {
        return new CopyId(new TelegramId(epochNs, issuer), copy);
    }

    Step step() {
        return new Step(copyId(), kind, afterMicros, ends, detail);
    }
}
