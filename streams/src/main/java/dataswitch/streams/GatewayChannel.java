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

/** A socket or line as two back-pressured streams. It knows nothing of routing. */
public interface GatewayChannel {
    /** Starts to listen when it is run, reads only as fast as it is pulled, and ends after {@link #stopListening}. */
    Source<List<Arrival>, NotUsed> arrivals();

    /** Settles every departure that it pulls exactly once. It completes when all of them are settled. */
    Sink<List<Departure>, CompletionStage<Done>> departures();

    /**
     * Takes in what has already reached the machine, for at most {@code timeout}, and then ends the arrivals. {@code
     * tooLate} hears of each later telegram that the link cannot turn away.
     */
    void stopListening(Duration timeout, Consumer<Subscriber> tooLate);

    /** Releases the link. Departures still in it are dropped. */
    CompletionStage<Done> close();
}
