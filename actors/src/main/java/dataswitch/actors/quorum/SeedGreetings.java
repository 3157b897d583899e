package dataswitch.actors.quorum;

import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.toMap;

import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.actors.health.Supervision;
import dataswitch.config.pekko.PekkoSettings;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorRefResolver;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** Exchanges {@link SeedGreeting}s, and remembers who has spoken just now. Any thread may call. */
final class SeedGreetings {
    /** Part of the protocol between nodes. A node of release 0.1.0 has no such actor, and stays silent. */
    private static final String ACTOR_NAME = "seeds";

    private static final long FRESH_NS = SECONDS.toNanos(3);

    private record Heard(Standing standing, long atNs) {}

    private final ActorRefResolver resolver;
    private final String self;
    private final Supplier<Standing> standing;
    private final LongSupplier clockNs;
    private final Map<String, Heard> heard = new ConcurrentHashMap<>();
    private final Map<String, Long> answeredNs = new ConcurrentHashMap<>();

    SeedGreetings(
            ActorSystem<?> system, String self, Supplier<Standing> standing, LongSupplier clockNs, Failures failures) {
        this.resolver = ActorRefResolver.get(system);
        this.self = self;
        this.standing = standing;
        this.clockNs = clockNs;
        system.systemActorOf(
                Supervision.resuming(
                        String.class, Behaviors.receiveMessage(this::onGreeting), failures, Component.CLUSTER),
                ACTOR_NAME,
                Props.empty());
    }

    private Behavior<String> onGreeting(String text) {
        SeedGreeting greeting = SeedGreeting.parse(text);
        heard.put(greeting.node(), new Heard(greeting.standing(), clockNs.getAsLong()));
        if (greeting.wantsAnswer()) send(greeting.node(), false);
        else answeredNs.put(greeting.node(), clockNs.getAsLong());
        return Behaviors.same();
    }

    void greet(Collection<String> nodes) {
        nodes.stream().filter(node -> !node.equals(self)).forEach(node -> send(node, true));
    }

    private void send(String node, boolean wantsAnswer) {
        resolver.<String>resolveActorRef(PekkoSettings.address(node) + "/system/" + ACTOR_NAME)
                .tell(new SeedGreeting(self, standing.get(), wantsAnswer).text());
    }

    /** A node that has answered has heard of this one. A node that has only greeted may not have. */
    Set<String> answered(long nowNs) {
        answeredNs.values().removeIf(atNs -> nowNs - atNs > FRESH_NS);
        return Set.copyOf(answeredNs.keySet());
    }

    Map<String, Standing> heard(long nowNs) {
        heard.values().removeIf(it -> nowNs - it.atNs > FRESH_NS);
        return heard.entrySet().stream().collect(toMap(Map.Entry::getKey, entry -> entry.getValue().standing));
    }
}
