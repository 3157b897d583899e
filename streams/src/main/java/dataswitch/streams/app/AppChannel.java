package dataswitch.streams.app;

import dataswitch.protocol.Subscriber;
import dataswitch.streams.Arrival;
import dataswitch.streams.ArrivalBuffer;
import dataswitch.streams.Departure;
import dataswitch.streams.GatewayChannel;
import dataswitch.streams.ReadBudget;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.apache.pekko.Done;
import org.apache.pekko.NotUsed;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;

/**
 * The way into a gateway of clients, which all of their connections share. Nothing leaves through it, because each
 * client reads its own inbox.
 */
public final class AppChannel implements GatewayChannel {
    private final ArrivalBuffer arrivals;
    private boolean listening = true;

    public AppChannel(ReadBudget budget) {
        this.arrivals = new ArrivalBuffer(budget, () -> {});
    }

    /** Returns false if the gateway is closing. The caller bounds how many telegrams are unanswered. */
    public synchronized boolean add(List<Arrival.Submitted> telegrams) {
        if (listening) arrivals.add(telegrams);
        return listening;
    }

    @Override
    public Source<List<Arrival>, NotUsed> arrivals() {
        return arrivals.source();
    }

    @Override
    public Sink<List<Departure>, CompletionStage<Done>> departures() {
        return Sink.ignore();
    }

    @Override
    public synchronized void stopListening(Duration timeout, Consumer<Subscriber> tooLate) {
        listening = false;
        arrivals.finish();
    }

    @Override
    public CompletionStage<Done> close() {
        return CompletableFuture.completedStage(Done.done());
    }
}
