package dataswitch.streams;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.Done;
import org.apache.pekko.NotUsed;
import org.apache.pekko.stream.Attributes;
import org.apache.pekko.stream.Outlet;
import org.apache.pekko.stream.SourceShape;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.stream.stage.AsyncCallback;
import org.apache.pekko.stream.stage.GraphStage;
import org.apache.pekko.stream.stage.GraphStageLogic;
import org.apache.pekko.stream.stage.OutHandler;
import org.jspecify.annotations.Nullable;

/**
 * A buffer that any thread may fill and that streams drain, one batch for each pull. Subclasses guard their state with
 * this object's lock.
 */
public abstract class BatchSource<T> {
    private final List<AsyncCallback<Done>> waitingStreams = new ArrayList<>();
    private boolean finished;
    private @Nullable Throwable failure;

    /** Called with the lock held. Returns an empty list when nothing is waiting. */
    protected abstract List<T> takeBatch();

    /** Call with the lock held, after adding something. */
    protected final void wakeStreams() {
        for (int i = 0; i < waitingStreams.size(); i++) waitingStreams.get(i).invoke(Done.done());
        waitingStreams.clear();
    }

    /** Ends the streams once they have taken what is buffered. */
    public final synchronized void finish() {
        finished = true;
        wakeStreams();
    }

    /** Fails the streams once they have taken what is buffered. For a producer that cannot go on. */
    public final synchronized void fail(Throwable cause) {
        if (failure == null) failure = cause;
        wakeStreams();
    }

    protected final synchronized boolean isFinished() {
        return finished;
    }

    /** If the source is run several times, the streams compete for batches. */
    public final Source<List<T>, NotUsed> source() {
        return sourceUntil(new CompletableFuture<>());
    }

    /** Like {@link #source}, but the stream ends when {@code stop} completes. The other streams take what remains. */
    public final Source<List<T>, NotUsed> sourceUntil(CompletionStage<Done> stop) {
        return Source.fromGraph(new Stage(stop));
    }

    private final class Stage extends GraphStage<SourceShape<List<T>>> {
        private final Outlet<List<T>> out = Outlet.create("BatchSource.out");
        private final SourceShape<List<T>> shape = SourceShape.of(out);
        private final CompletionStage<Done> stop;

        Stage(CompletionStage<Done> stop) {
            this.stop = stop;
        }

        @Override
        public SourceShape<List<T>> shape() {
            return shape;
        }

        @Override
        public GraphStageLogic createLogic(Attributes attributes) {
            return new Logic();
        }

        private final class Logic extends GraphStageLogic implements OutHandler {
            private final AsyncCallback<Done> available = createAsyncCallback(done -> onPull());

            Logic() {
                super(shape);
                setHandler(out, this);
            }

            @Override
            public void preStart() {
                AsyncCallback<Done> stopped = createAsyncCallback(done -> completeStage());
                stop.thenAccept(stopped::invoke);
            }

            @Override
            public void onPull() {
                synchronized (BatchSource.this) {
                    List<T> batch = takeBatch();
                    if (!batch.isEmpty()) {
                        push(out, batch);
                    } else if (failure != null) {
                        failStage(failure);
                    } else if (finished) {
                        completeStage();
                    } else {
                        waitingStreams.add(available);
                    }
                }
            }
        }
    }
}
