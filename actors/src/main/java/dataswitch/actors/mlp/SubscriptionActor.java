package dataswitch.actors.mlp;

import dataswitch.actors.cluster.SingletonActor;
import dataswitch.actors.subscriber.EntityCommand;
import dataswitch.streams.FailureListener;
import org.apache.pekko.actor.setup.Setup;
import org.apache.pekko.actor.typed.Behavior;

/**
 * The one actor in the cluster that runs all MLP subscriptions. The rules are in {@link SubscriptionRunner}.
 *
 * <p>After a failure or a move to another node, the new actor starts from the stored subscriptions and their counts of
 * reports. It makes up a periodic report that is at most 30 s late. It raises the events that the radios' last
 * positions show.
 */
public final class SubscriptionActor extends SingletonActor {
    /** Part of the protocol between nodes. */
    public static final String ID = "mlp";

    private final SubscriptionService service;
    private final SubscriptionRunner runner;

    private SubscriptionActor(Setup setup, SubscriptionService service) {
        super(setup);
        this.service = service;
        this.runner = service.attachRunner(this::wake);
    }

    public static Behavior<EntityCommand> create(
            SubscriptionService service, Environment environment, FailureListener failures) {
        return supervised(environment, failures, setup -> new SubscriptionActor(setup, service));
    }

    @Override
    protected Behavior<EntityCommand> onAdvance(long nowMs) {
        return advanceAgainIn(runner.runDue(nowMs));
    }

    @Override
    protected void onStop() {
        service.detachRunner(runner);
    }
}
