package dataswitch.actors.subscriber;

import dataswitch.actors.telegram.Telegram;
import java.util.ArrayList;
import java.util.List;

/** The queues of a shard that is leaving this node. They send no more, and give up what they hold. */
public final class ShardDrain {
    private final List<SubscriberQueue> queues;
    private final SubscriberPassivation passivation;

    ShardDrain(List<SubscriberQueue> queues, SubscriberPassivation passivation) {
        this.queues = new ArrayList<>(queues);
        this.passivation = passivation;
        queues.forEach(SubscriberQueue::startDrain);
    }

    /**
     * Removes and returns, in order, the telegrams of each queue that has no telegram with a link. With {@code force},
     * does not wait for the links.
     */
    public List<Telegram> collect(boolean force) {
        queues.stream().map(SubscriberQueue::gatewayQueues).distinct().forEach(GatewayQueues::takeBackDraining);
        List<Telegram> telegrams = new ArrayList<>();
        queues.removeIf(queue -> {
            boolean drained = queue.drainForHandOff(telegrams, force);
            if (drained) passivation.endRequest(queue);
            return drained;
        });
        return telegrams;
    }

    public boolean isDone() {
        return queues.isEmpty();
    }
}
