package dataswitch.actors.subscriber;

import java.util.ArrayList;
import java.util.List;

/** The queues of a shard that is leaving this node. They send no more, and give up what they hold. */
public final class Recall {
    private final List<SubscriberQueue> queues;
    private final Residents residents;

    Recall(List<SubscriberQueue> queues, Residents residents) {
        this.queues = new ArrayList<>(queues);
        this.residents = residents;
        queues.forEach(SubscriberQueue::recall);
    }

    /**
     * Gives the telegrams of each queue that has none left with a link, in their order. With {@code force} it does not
     * wait for the links.
     */
    public List<Routed> collect(boolean force) {
        queues.stream().map(SubscriberQueue::exit).distinct().forEach(Exit::recallFromOutbox);
        List<Routed> telegrams = new ArrayList<>();
        queues.removeIf(queue -> {
            boolean surrendered = queue.surrender(telegrams, force);
            if (surrendered) residents.answered(queue);
            return surrendered;
        });
        return telegrams;
    }

    public boolean isDone() {
        return queues.isEmpty();
    }
}
