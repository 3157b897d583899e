package dataswitch.loadtest.endpoint;

import dataswitch.loadtest.tetra.Air;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;

/** Sends short data from simulated handsets to the switch's radio or short data router. It asks for no reports. */
final class HandsetSender implements TelegramSender {
    private static final int REFERENCE_COUNTERS = 1 << 16;

    /** The radio or router to which the switch is connected. */
    interface SwitchSide {
        Air air();

        /** Whether a message of this kind can be sent at this moment. */
        boolean accepts(SdsKind kind);

        /** Whether the switch has read everything that has arrived. */
        default boolean hasReadAll() {
            return true;
        }

        /** Says why waiting will not help, if the switch has finished its set-up without asking for this kind. */
        default Optional<String> whyNever(SdsKind kind) {
            return Optional.empty();
        }
    }

    private record Unsent(Subscriber sender, SdsKind.Message message) {}

    private final SwitchSide switchSide;
    private final String host;
    private final SdsKind kind;

    /** Each handset counts by itself, or the switch would take a repeated text for a duplicate. */
    private final byte[] references = new byte[REFERENCE_COUNTERS];

    /** The rest of one telegram. */
    private final Queue<Unsent> unsent = new ArrayDeque<>();

    private long failed;

    HandsetSender(SwitchSide switchSide, int host, SdsKind kind) {
        this.switchSide = switchSide;
        this.host = String.valueOf(host);
        this.kind = kind;
    }

    @Override
    public boolean offer(Subscriber sender, Bytes telegram) throws IOException {
        flush();
        if (!unsent.isEmpty()) return false;
        if (!switchSide.accepts(kind)) {
            Optional<String> why = switchSide.whyNever(kind);
            if (why.isPresent()) throw new IOException(why.get());
            return false;
        }
        int counter = Math.floorMod(sender.hashCode(), REFERENCE_COUNTERS);
        List<SdsKind.Message> messages = kind.messagesOf(telegram, () -> references[counter]++ & 0xFF);
        if (messages.isEmpty()) failed++;
        messages.forEach(message -> unsent.add(new Unsent(sender, message)));
        flush();
        return true;
    }

    @Override
    public void flush() {
        while (!unsent.isEmpty() && switchSide.accepts(unsent.element().message.kind())) {
            Unsent next = unsent.remove();
            int service = next.message.kind().type().aiService();
            switchSide
                    .air()
                    .send(
                            next.sender.toString(),
                            host,
                            service,
                            next.message.data().toHex());
        }
        if (!unsent.isEmpty()
                && switchSide.whyNever(unsent.element().message.kind()).isPresent()) {
            unsent.clear();
            failed++;
        }
    }

    @Override
    public boolean isIdle() {
        return unsent.isEmpty() && switchSide.air().backlog() == 0 && switchSide.hasReadAll();
    }

    @Override
    public long failed() {
        return failed;
    }
}
