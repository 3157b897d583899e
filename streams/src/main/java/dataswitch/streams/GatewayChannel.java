package dataswitch.streams;

import dataswitch.protocol.Subscriber;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.apache.pekko.Done;
import org.apache.pekko.NotUsed;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;

/** A gateway's socket, or its use of a shared link, as two back-pressured streams. It knows nothing of routing. */
public interface GatewayChannel {
    /**
     * The stream starts listening when it is run, and reads only as fast as it is pulled. It ends after
     * {@link #stopListening}.
     */
    Source<List<Arrival>, NotUsed> arrivals();

    /** The sink settles every departure that it pulls exactly once, and completes when all are settled. */
    Sink<List<Departure>, CompletionStage<Done>> departures();

    /**
     * Reads what has already reached the machine, for at most {@code timeout}, and then ends the arrivals.
     * {@code tooLate} gets the sender of each later telegram that the channel cannot refuse.
     */
    void stopListening(Duration timeout, Consumer<Subscriber> tooLate);

    /**
     * Releases the channel. Departures that it still holds are dropped, or on a shared link returned to the gateway.
     */
    CompletionStage<Done> close();

    /** An actor that the task wakes then runs on the thread that reads this channel, if the channel has one. */
    default void runOnOwnThread(Runnable task) {
        task.run();
    }
}
