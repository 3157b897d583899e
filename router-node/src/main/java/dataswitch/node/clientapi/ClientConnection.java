package dataswitch.node.clientapi;

import dataswitch.actors.ClientServer;
import dataswitch.config.client.ClientSettings;
import dataswitch.config.client.Clients;
import dataswitch.config.value.Secret;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import dataswitch.streams.FailureListener;
import dataswitch.streams.app.Problem;
import dataswitch.streams.net.NettyFutures;
import io.netty.channel.Channel;
import io.netty.handler.codec.CodecException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One connection, whether it speaks HTTP or WebSocket: who its client is, its deadline, and the memory of the message
 * that is being read. For its event loop, unless a method says otherwise.
 */
final class ClientConnection {
    /** A message up to this size does not use the node's budget, so large messages cannot block ordinary ones. */
    private static final int FREE_BYTES = 8 << 10;

    /** How long a connection that is closing may take to read its last answer. */
    static final Duration CLOSING_TIME = Duration.ofSeconds(5);

    /** What all connections of a node share. */
    record Shared(
            ClientServer clients,
            List<ClientRoute> routes,
            ClientConnections connections,
            Consumer<Problem> onProblem,
            LongSupplier clockNs,
            FailureListener failures) {}

    /** The protocol that the connection speaks now. */
    interface Protocol {
        void onDeadline();

        /** Tells the client the problem, and closes. */
        void end(Problem problem);
    }

    private final Channel channel;
    private final Shared shared;
    private @Nullable Protocol protocol;
    private @Nullable Secret token;
    private @Nullable ClientSettings client;
    private Clients checkedAgainst = Clients.NONE;
    private @Nullable Address chargedTo;
    private long messageBytes;
    private long takenBytes;
    private volatile long deadlineNs;

    ClientConnection(Channel channel, Shared shared) {
        this.channel = channel;
        this.shared = shared;
        setDeadline(CLOSING_TIME);
        channel.closeFuture().addListener(closed -> {
            endMessage();
            shared.connections.remove(this, chargedTo);
        });
    }

    Shared shared() {
        return shared;
    }

    void speak(Protocol next) {
        protocol = next;
    }

    /** Returns the client that has this token, or throws {@link ProblemException}. */
    ClientSettings authenticate(Secret offered) {
        Clients current = shared.clients.clients();
        if (client != null && token != null && current.equals(checkedAgainst) && token.matches(offered.reveal())) {
            return client;
        }
        ClientSettings found =
                current.withToken(offered).orElseThrow(() -> new ProblemException(Problems.UNAUTHORIZED));
        if (chargedTo == null) {
            if (!shared.connections.tryCharge(this, found.address())) {
                throw new ProblemException(
                        429, DropReason.TOO_MANY_CONNECTIONS.toString(), "This client has too many connections.");
            }
            chargedTo = found.address();
        }
        token = offered;
        client = found;
        checkedAgainst = current;
        return found;
    }

    /** Ends the connection if a reload has revoked its token. Any thread may call. */
    void checkToken() {
        channel.eventLoop().execute(() -> {
            if (token == null || client == null || protocol == null) return;
            ClientSettings now = shared.clients.clients().withToken(token).orElse(null);
            if (now == null
                    || !now.address().equals(client.address())
                    || !now.application().equals(client.application())) {
                protocol.end(Problems.REVOKED);
            } else if (now.fetchesItems() != client.fetchesItems()) {
                protocol.end(Problem.unavailable("The client's settings have changed. Connect again."));
            }
        });
    }

    /** Counts bytes of a message that is not whole yet. Returns false if there is no memory for them. */
    boolean tryHold(int bytes) {
        messageBytes += bytes;
        if (messageBytes <= FREE_BYTES) return true;
        if (client == null || !shared.clients.readBudget().tryTake(bytes, takenBytes)) return false;
        takenBytes += bytes;
        return true;
    }

    boolean holdsBudget() {
        return takenBytes > 0;
    }

    long messageBytes() {
        return messageBytes;
    }

    void endMessage() {
        if (takenBytes > 0) shared.clients.readBudget().release(takenBytes);
        takenBytes = 0;
        messageBytes = 0;
    }

    long nowNs() {
        return shared.clockNs.getAsLong();
    }

    void setDeadline(Duration fromNow) {
        deadlineNs = nowNs() + fromNow.toNanos();
    }

    /** Any thread may call. */
    void checkDeadline(long nowNs) {
        if (nowNs - deadlineNs < 0) return;
        channel.eventLoop().execute(() -> {
            if (nowNs - deadlineNs < 0) return;
            if (protocol == null) close();
            else protocol.onDeadline();
        });
    }

    /** Any thread may call. */
    void end(Problem problem) {
        channel.eventLoop().execute(() -> {
            if (protocol != null) protocol.end(problem);
        });
    }

    /** Runs an action on the connection's loop when a stage completes. The action gets null if the stage has failed. */
    @SuppressWarnings("FutureReturnValueIgnored") // A fault in the action goes to the pipeline's handler.
    <T> void when(CompletionStage<T> stage, BiConsumer<@Nullable T, @Nullable Throwable> action) {
        stage.whenComplete((result, failure) -> channel.eventLoop().execute(() -> {
            try {
                action.accept(result, failure instanceof CompletionException ? failure.getCause() : failure);
            } catch (RuntimeException fault) {
                onFault(fault);
            }
        }));
    }

    /** A peer that hangs up or speaks no TLS is routine. Anything else is a fault of our own. */
    void onFault(Throwable cause) {
        if (!(cause instanceof IOException || cause instanceof CodecException)) shared.failures.onFailure(cause);
        close();
    }

    /** Any thread may call. */
    void close() {
        NettyFutures.close(channel);
    }
}
