package dataswitch.actors.journal;

import com.esotericsoftware.kryo.io.Output;
import dataswitch.actors.cluster.AddressCodec;
import dataswitch.actors.telegram.Telegram;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TelegramId;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes steps in the {@link StepLayout}, and notes their {@link Tokens}. It allocates nothing for a step, once its
 * arrays have grown. It is not thread-safe.
 */
final class BlockBuilder {
    private final Output out;
    private final long[] issuers = new long[StepLayout.SLOTS];
    private final @Nullable String[] words = new String[StepLayout.SLOTS];
    private int[] tokens;
    private int tokenCount;
    private int kindsSeen;
    private int stepCount;
    private long serial;
    private long minNs;
    private long maxNs;
    private long previousNs;
    private Step.@Nullable Route route;
    private @Nullable Subscriber source;
    private @Nullable Subscriber destination;

    BlockBuilder(int firstBytes) {
        out = new Output(firstBytes, -1);
        tokens = new int[Math.max(8, firstBytes / 12)];
        restart(0);
    }

    void restart(long blockSerial) {
        serial = blockSerial;
        out.reset();
        Arrays.fill(issuers, 0);
        Arrays.fill(words, null);
        tokenCount = 0;
        kindsSeen = 0;
        stepCount = 0;
        minNs = Long.MAX_VALUE;
        maxNs = Long.MIN_VALUE;
        previousNs = 0;
        route = null;
        source = null;
        destination = null;
    }

    void add(Step step) {
        Step.Ends ends = step.ends();
        begin(
                step.kind(),
                step.copyId().telegram(),
                step.copyId().number(),
                step.afterMicros(),
                ends != null,
                step.detail());
        if (ends != null) {
            writeEnds(ends.route(), ends.source(), ends.destination(), ends.named(), ends.size());
            if (ends.source() == null) addToken(Tokens.NO_SOURCE);
        }
        writeDetail(step.detail());
    }

    /** Adds a step without making a {@link Step}. The step has ends if {@code withRoute} is given. */
    void add(StepKind kind, Telegram telegram, long afterMicros, Step.@Nullable Route withRoute, Step.Detail detail) {
        begin(kind, telegram.id(), telegram.copy(), afterMicros, withRoute != null, detail);
        if (withRoute != null) {
            writeEnds(
                    withRoute,
                    telegram.source().subscriber(),
                    telegram.destination().subscriber(),
                    "",
                    telegram.size());
        }
        writeDetail(detail);
    }

    @SuppressWarnings("EnumOrdinal") // The order of the kinds is part of the format.
    private void begin(StepKind kind, TelegramId id, int copy, long afterMicros, boolean hasEnds, Step.Detail detail) {
        out.writeByte(kind.ordinal()
                | flag(copy != 0, StepLayout.HAS_COPY)
                | flag(hasEnds, StepLayout.HAS_ENDS)
                | flag(!isNone(detail), StepLayout.HAS_DETAIL));
        int slot = (int) (id.issuer() >>> 32) & (StepLayout.SLOTS - 1);
        boolean isNew = issuers[slot] != id.issuer();
        out.writeByte(slot | flag(isNew, StepLayout.NEW_SLOT));
        if (isNew) out.writeLong(id.issuer());
        issuers[slot] = id.issuer();
        out.writeVarLong(id.epochNs() - previousNs, false);
        if (copy != 0) out.writeVarInt(copy, true);
        out.writeVarLong(afterMicros, false);
        previousNs = id.epochNs();
        minNs = Math.min(minNs, previousNs);
        maxNs = Math.max(maxNs, previousNs);
        stepCount++;
        if ((kindsSeen & (1 << kind.ordinal())) == 0) addToken(Tokens.of(kind));
        kindsSeen |= 1 << kind.ordinal();
    }

    private void writeEnds(
            Step.Route newRoute, @Nullable Subscriber from, @Nullable Subscriber to, String named, int size) {
        int flagsAt = out.position();
        out.writeByte(0);
        int flags = flag(from != null, StepLayout.HAS_SOURCE) | flag(to != null, StepLayout.HAS_DESTINATION);
        if (!Objects.equals(newRoute, route)) {
            flags |= StepLayout.NEW_ROUTE;
            writeRoute(newRoute);
        }
        if (from != null && !Objects.equals(from, source)) {
            flags |= StepLayout.NEW_SOURCE;
            source = from;
            writeSubscriber(from);
        }
        if (to != null && !to.equals(destination)) {
            flags |= StepLayout.NEW_DESTINATION;
            destination = to;
            writeSubscriber(to);
        }
        if (!named.isEmpty()) {
            flags |= StepLayout.HAS_NAMED;
            out.writeString(named);
            addToken(Tokens.ofText(named));
            Tokens.readingsOf(named).forEach(reading -> addToken(Tokens.of(reading)));
        }
        out.writeVarInt(size, true);
        out.getBuffer()[flagsAt] = (byte) flags;
    }

    private void writeRoute(Step.Route newRoute) {
        route = newRoute;
        out.writeVarInt(newRoute.fromGateway(), false);
        writeWord(newRoute.fromApplication());
        out.writeVarInt(newRoute.toGateway(), false);
        writeWord(newRoute.toApplication());
        out.writeVarLong(newRoute.lifetimeS(), true);
        addToken(Tokens.ofGateway(newRoute.fromGateway()));
        addToken(Tokens.ofGateway(newRoute.toGateway()));
    }

    private void writeSubscriber(Subscriber subscriber) {
        AddressCodec.write(out, subscriber);
        addToken(Tokens.of(subscriber));
    }

    private void writeDetail(Step.Detail detail) {
        if (isNone(detail)) return;
        out.writeByte(flag(!detail.word().isEmpty(), StepLayout.HAS_WORD)
                | flag(!detail.note().isEmpty(), StepLayout.HAS_NOTE)
                | flag(!detail.reference().isEmpty(), StepLayout.HAS_REFERENCE)
                | flag(!detail.link().isEmpty(), StepLayout.HAS_LINK)
                | flag(detail.count() != 0, StepLayout.HAS_COUNT)
                | flag(detail.reportWithinS() != 0, StepLayout.HAS_REPORT_WITHIN)
                | flag(!detail.body().isEmpty(), StepLayout.HAS_BODY));
        if (!detail.word().isEmpty()) writeWord(detail.word());
        if (!detail.note().isEmpty()) writeWord(detail.note());
        if (!detail.reference().isEmpty()) out.writeString(detail.reference());
        if (!detail.link().isEmpty()) writeWord(detail.link());
        if (detail.count() != 0) out.writeVarInt(detail.count(), true);
        if (detail.reportWithinS() != 0) out.writeVarLong(detail.reportWithinS(), true);
        if (detail.body().isEmpty()) return;
        out.writeVarInt(detail.body().size(), true);
        out.writeBytes(detail.body().toArray());
    }

    @SuppressWarnings("ReferenceEquality") // Only a shortcut: any other empty detail is written as its flags.
    private static boolean isNone(Step.Detail detail) {
        return detail == Step.Detail.NONE;
    }

    private void writeWord(String word) {
        int slot = word.hashCode() & (StepLayout.SLOTS - 1);
        boolean isNew = !word.equals(words[slot]);
        out.writeByte(slot | flag(isNew, StepLayout.NEW_SLOT));
        if (!isNew) return;
        words[slot] = word;
        out.writeString(word);
        addToken(Tokens.ofText(word));
    }

    private static int flag(boolean isSet, int bit) {
        return isSet ? bit : 0;
    }

    private void addToken(int token) {
        if (tokenCount == tokens.length) tokens = Arrays.copyOf(tokens, 2 * tokenCount);
        tokens[tokenCount++] = token;
    }

    int size() {
        return out.position();
    }

    int memoryBytes() {
        return out.getBuffer().length + tokens.length * Integer.BYTES;
    }

    int stepCount() {
        return stepCount;
    }

    /** Returns the block as it is now. It shares this builder's arrays, unless it is a {@code copy}. */
    Block toBlock(boolean copy) {
        return new Block(
                serial,
                minNs,
                maxNs,
                copy ? out.toBytes() : out.getBuffer(),
                size(),
                copy ? Arrays.copyOf(tokens, tokenCount) : tokens,
                tokenCount);
    }
}
