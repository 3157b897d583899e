package dataswitch.actors.subscriber;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dataswitch.actors.Fixtures;
import dataswitch.actors.TelegramTracking;
import dataswitch.actors.block.BlockedSubscribers;
import dataswitch.config.GatewaySettings;
import dataswitch.config.read.SettingsReader;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.LongSupplier;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityContext;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SubscriberActorTest {
    private static final Address ADDRESS = new Address(IpAddress.v4(1), 1);

    private final ActorSystem<Void> system = ActorSystem.create(Behaviors.empty(), "test");

    @AfterEach
    void stop() {
        system.terminate();
    }

    @Test
    void afterAFailureANewActorDeliversWhatWaited(@TempDir Path folder) throws Exception {
        GatewaySettings gateway = SettingsReader.read(Files.writeString(folder.resolve("a.conf"), """
                        dataswitch.applications.a.gateways.1 { service = udp, listen = "127.0.0.1", subscribers = "*" }
                        """))
                .gateways()
                .get(1);
        TelegramTracking tracking = Fixtures.tracking();
        MemoryBudget budget = new MemoryBudget(1 << 20);
        Outbox outbox = Outbox.batching(1);
        GatewayQueues queues = new GatewayQueues(
                gateway,
                tracking.events(),
                tracking.ledger().depth(1),
                budget.newShare(),
                () -> true,
                () -> BlockedSubscribers.NONE,
                outbox);
        BlockingQueue<String> requests = new LinkedBlockingQueue<>();
        SubscriberPassivation passivation = new SubscriberPassivation(budget, () -> 0, requests::add);
        SubscriberQueue queue = new SubscriberQueue(queues, ADDRESS.subscriber(), "ip.1");
        queue.offer(Fixtures.telegram(ADDRESS, Bytes.utf8("hi"), 1), null);
        passivation.requestActor(queue);
        List<Throwable> failures = new CopyOnWriteArrayList<>();
        LongSupplier brokenClock = () -> {
            throw new IllegalStateException("injected");
        };

        for (LongSupplier clockNs : List.of(brokenClock, () -> 0)) {
            EntityContext<EntityCommand> entity = new EntityContext<>(
                    EntityTypeKey.create(EntityCommand.class, "subscriber"),
                    requests.poll(30, SECONDS),
                    system.ignoreRef());
            system.systemActorOf(
                            SubscriberActor.create(entity, passivation, clockNs, failures::add),
                            "actor-" + failures.size(),
                            Props.empty())
                    .tell(EntityCommand.Control.START);
            await().until(() -> !failures.isEmpty());
        }

        await().until(() -> !outbox.isEmpty());
        assertThat(failures).singleElement().extracting(Throwable::getMessage).isEqualTo("injected");
    }
}
