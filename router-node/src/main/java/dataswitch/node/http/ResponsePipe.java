package dataswitch.node.http;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.io.OutputStream;
import java.util.function.BooleanSupplier;
import org.apache.pekko.NotUsed;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.japi.Pair;
import org.apache.pekko.stream.OverflowStrategy;
import org.apache.pekko.stream.QueueOfferResult;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.stream.javadsl.SourceQueueWithComplete;
import org.apache.pekko.util.ByteString;

/** Lets a blocking writer feed a response at its reader's pace. A write fails once the reader has gone. */
final class ResponsePipe extends OutputStream {
    private static final long CHUNK_TIME_S = 30;

    private final SourceQueueWithComplete<ByteString> queue;
    private final Source<ByteString, NotUsed> source;
    private final BooleanSupplier mayGoOn;

    ResponsePipe(ActorSystem<?> system, BooleanSupplier mayGoOn) {
        Pair<SourceQueueWithComplete<ByteString>, Source<ByteString, NotUsed>> ends =
                Source.<ByteString>queue(1, OverflowStrategy.backpressure()).preMaterialize(system);
        this.queue = ends.first();
        this.source = ends.second();
        this.mayGoOn = mayGoOn;
    }

    Source<ByteString, NotUsed> source() {
        return source;
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        if (length == 0) return;
        if (!mayGoOn.getAsBoolean()) throw new IOException("its time is over, or its token has been withdrawn");
        boolean taken = queue.offer(ByteString.fromArray(bytes, offset, length))
                .toCompletableFuture()
                .copy()
                .orTimeout(CHUNK_TIME_S, SECONDS)
                .handle((result, failure) -> QueueOfferResult.enqueued().equals(result))
                .join();
        if (!taken) throw new IOException("its reader has gone, or has stopped reading");
    }

    @Override
    public void close() {
        queue.complete();
    }
}
