package dataswitch.streams.net;

import io.netty.channel.EventLoop;
import io.netty.channel.IoRegistration;
import io.netty.channel.epoll.EpollIoOps;
import io.netty.channel.unix.FileDescriptor;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.Done;
import org.jspecify.annotations.Nullable;

/** A listening socket that is no Netty channel. It tells epoll what to wait for, and its owner what has come. */
public final class EpollListeningSocket implements ListeningSocket {
    /** Is called on the socket's event loop. */
    public interface Owner {
        void onReadable();

        /** Also called when the socket has been closed, so that the owner can give up on what it has not written. */
        default void onWritable() {}

        void onFailure(Throwable fault);
    }

    private final FileDescriptor socket;
    private final EventLoop loop;
    private @Nullable Owner owner;
    private @Nullable IoRegistration registration;
    private volatile boolean reading;
    private boolean writing;

    public EpollListeningSocket(FileDescriptor socket, EventLoop loop) {
        this.socket = socket;
        this.loop = loop;
    }

    /** Call it once, from any thread. */
    public void register(Owner socketOwner) {
        new LoopTasks(loop, socketOwner::onFailure).execute(() -> {
            owner = socketOwner;
            registration =
                    EpollRegistrations.register(loop, socket, ready -> onReady(socketOwner, ready), this::closeNow);
            submit();
        });
    }

    private void onReady(Owner socketOwner, EpollIoOps ready) {
        try {
            if (writing && ready.contains(EpollIoOps.EPOLLOUT)) socketOwner.onWritable();
            if (reading && ready.contains(EpollIoOps.EPOLLIN)) socketOwner.onReadable();
        } catch (RuntimeException | Error fault) {
            socketOwner.onFailure(fault);
        }
    }

    @Override
    public EventLoop loop() {
        return loop;
    }

    @Override
    public void setReading(boolean wanted) {
        if (reading == wanted) return;
        reading = wanted;
        submit();
    }

    @Override
    public boolean isReading() {
        return reading;
    }

    public void setWriting(boolean wanted) {
        if (writing == wanted) return;
        writing = wanted;
        submit();
    }

    private void submit() {
        // A listening socket has no errors to report, so waiting for them is waiting for nothing.
        EpollIoOps ops = reading ? EpollIoOps.EPOLLIN : EpollIoOps.EPOLLERR;
        if (registration != null) registration.submit(writing ? ops.with(EpollIoOps.EPOLLOUT) : ops);
    }

    @Override
    public CompletionStage<Done> close() {
        CompletableFuture<Done> closed = new CompletableFuture<>();
        new LoopTasks(loop, closed::completeExceptionally).runOnLoop(() -> {
            closeNow();
            closed.complete(Done.done());
        });
        return closed;
    }

    private void closeNow() {
        if (registration != null) registration.cancel();
        registration = null;
        EpollRegistrations.close(socket);
        if (owner != null) owner.onWritable();
    }
}
