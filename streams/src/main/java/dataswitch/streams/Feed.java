package dataswitch.streams;

import java.util.List;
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
 * A buffer that any thread may fill and that one stream drains, a batch for each pull. Subclasses guard their state
 * with this object's lock.
 */
public abstract class Feed<T> {
    private @Nullable AsyncCallback<Done> waiter;
    private boolean finished;

    /** Called with the lock held. Gives an empty list when nothing waits. */
    protected abstract List<T> takeBatch();

    /** Call with the lock held, after adding something. */
    protected final void wakeStream() {
        AsyncCallback<Done> sleeping = waiter;
        waiter = null;
        if (sleeping != null) sleeping.invoke(Done.done());
    }

    /** Ends the stream once it has taken what is here. */
    public final synchronized void finish() {
        finished = true;
        wakeStream();
    }

    protected final synchronized boolean isFinished() {
        return finished;
    }

    /** May be run once. */
    public final Source<List<T>, NotUsed> source() {
        return Source.fromGraph(new Stage());
    }

    private final class Stage extends GraphStage<SourceShape<List<T>>> {
        private final Outlet<List<T>> out = Outlet.create("Feed.out");
        private final SourceShape<List<T>> shape = SourceShape.of(out);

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
            public void onPull() {
                synchronized (Feed.this) {
                    List<T> batch = takeBatch();
                    if (!batch.isEmpty()) {
                        push(out, batch);
                    } else if (finished) {
                        completeStage();
                    } else {
                        waiter = available;
                    }
                }
            }
        }
    }
}
