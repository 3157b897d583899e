package dataswitch.node.clientapi;

import static java.util.Objects.requireNonNull;

import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.streams.app.Answers;
import dataswitch.streams.app.ClientExchange;
import dataswitch.streams.app.Problem;
import dataswitch.streams.app.Send;
import dataswitch.streams.app.SendResult;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Carries out the sends and acknowledgements of one WebSocket, and answers in their order. Those of one read go to the
 * switch together. For the socket's event loop.
 */
final class StreamRequests {
    private static final int BATCH_COUNT = 256;
    private static final int MAX_OPEN_COUNT = 1000;
    private static final int MAX_OPEN_BYTES = 512 << 10;

    /** What the requests need from their socket. */
    interface Socket {
        void write(List<Bytes> frames);

        void onSettled(List<String> itemIds);

        /** {@link #isFull} may have changed. */
        void onLoadChanged();
    }

    /** Its frames are null until they are known. */
    private static final class PendingAnswer {
        @Nullable
        List<Bytes> frames;
    }

    private final ClientConnection connection;
    private final Address client;
    private final Socket socket;
    private final Deque<PendingAnswer> answers = new ArrayDeque<>(2);
    private List<Send> sends = new ArrayList<>();
    private List<String> acks = new ArrayList<>();
    private int openCount;
    private long openBytes;

    StreamRequests(ClientConnection connection, Address client, Socket socket) {
        this.connection = connection;
        this.client = client;
        this.socket = socket;
    }

    /** The socket must not be read while this is true. */
    boolean isFull() {
        return openCount + answers.size() >= MAX_OPEN_COUNT || openBytes >= MAX_OPEN_BYTES;
    }

    void send(List<Send> more) {
        sends.addAll(more);
        if (sends.size() >= BATCH_COUNT) flushSends();
    }

    void acknowledge(List<String> ids) {
        if (acks.size() + ids.size() > ClientExchange.WINDOW) flushAcks();
        acks.addAll(ids);
    }

    /** Answers after the sends that came before. */
    void refuse(Problem problem, String reference) {
        flushSends();
        connection.shared().onProblem().accept(problem);
        complete(nextAnswer(), List.of(Answers.of(problem, reference)));
    }

    void flush() {
        flushAcks();
        flushSends();
    }

    private void flushSends() {
        if (sends.isEmpty()) return;
        List<Send> batch = sends;
        sends = new ArrayList<>();
        long bytes = batch.stream().mapToLong(Send::size).sum();
        PendingAnswer answer = nextAnswer();
        changeLoad(batch.size(), bytes);
        connection.when(connection.shared().clients().send(client, batch, true), (results, never) -> {
            for (SendResult result : requireNonNull(results)) {
                if (result instanceof SendResult.Refused refused) {
                    connection.shared().onProblem().accept(Problem.of(refused));
                }
            }
            complete(answer, Answers.of(batch, results));
            changeLoad(-batch.size(), -bytes);
        });
    }

    /** An acknowledgement has no answer. If it does not reach the inbox, its items come again. */
    private void flushAcks() {
        if (acks.isEmpty()) return;
        List<String> ids = acks;
        acks = new ArrayList<>();
        long bytes = ids.stream().mapToLong(String::length).sum();
        changeLoad(1, bytes);
        connection.when(
                connection.shared().clients().settle(client, ids, ClientExchange.Outcome.RECEIVED),
                (settled, never) -> {
                    if (Boolean.TRUE.equals(settled)) socket.onSettled(ids);
                    changeLoad(-1, -bytes);
                });
    }

    private PendingAnswer nextAnswer() {
        answers.add(new PendingAnswer());
        return answers.getLast();
    }

    private void complete(PendingAnswer answer, List<Bytes> frames) {
        answer.frames = frames;
        while (!answers.isEmpty() && answers.element().frames != null) {
            socket.write(requireNonNull(answers.remove().frames));
        }
    }

    private void changeLoad(int count, long bytes) {
        openCount += count;
        openBytes += bytes;
        socket.onLoadChanged();
    }
}
