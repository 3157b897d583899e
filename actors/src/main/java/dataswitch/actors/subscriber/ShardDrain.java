package dataswitch.actors.subscriber;

import java.util.ArrayList;
import java.util.List;

/** The queues of a shard that is leaving this node. They send no more, and give up what they hold. */
public final class ShardDrain {
    private final List<SubscriberQueue> queues;
    private final SubscriberPassivation passivation;

    ShardDrain(List<SubscriberQueue> queues, SubscriberPassivation passivation) {
        this.queues = new ArrayList<>(queues);
        this.passivation = passivation;
        queues.forEach(SubscriberQueue::recall);
    }

    /**
     * Gives the telegrams of each queue that has none left with a link, in their order. With {@code force} it does not
     * wait for the links.
     */
    public List<Routed> collect(boolean force) {
        queues.stream().map(SubscriberQueue::gatewayQueues).distinct().forEach(GatewayQueues::recallFromOutbox);
        List<Routed> telegrams = new ArrayList<>();
        queues.removeIf(queue -> {
            boolean surrendered = queue.surrender(telegrams, force);
            if (surrendered) passivation.answered(queue);
            return surrendered;
        });
        return telegrams;
    }

    public boolean isDone() {
        return queues.isEmpty();
    }
}
