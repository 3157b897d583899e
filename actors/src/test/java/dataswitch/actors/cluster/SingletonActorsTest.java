package dataswitch.actors.cluster;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dataswitch.actors.air.AirControl;
import dataswitch.actors.air.CellSchedulerActor;
import dataswitch.actors.air.PositionRequest;
import dataswitch.actors.air.RadioCommand;
import dataswitch.actors.health.Failures;
import dataswitch.actors.location.LocationEvent;
import dataswitch.actors.location.LocationFixture;
import dataswitch.actors.location.RadioId;
import dataswitch.actors.mlp.MlpService;
import dataswitch.actors.mlp.SubscriptionActor;
import dataswitch.actors.mlp.SubscriptionService;
import dataswitch.actors.subscriber.EntityCommand;
import dataswitch.config.pekko.PekkoSettings;
import dataswitch.protocol.Bytes;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.PoisonPill;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.typed.Cluster;
import org.apache.pekko.cluster.typed.Join;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Injects failures into real actors, in the shard region of a cluster of one. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SingletonActorsTest {
    private static final RuntimeException BUG = new IllegalStateException("injected");
    private static final Map<String, Function<SingletonActor.Environment, Behavior<EntityCommand>>> ACTORS =
            new ConcurrentHashMap<>();

    private static LocationFixture node;
    private static ActorSystem<Void> system;
    private static SingletonRegion region;
    private static Failures health;

    private final List<Throwable> failures = new CopyOnWriteArrayList<>();
    private final AtomicBoolean failNext = new AtomicBoolean(true);

    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        node = new LocationFixture(folder);
        health = new Failures(node.registry, System::nanoTime);
        system = ActorSystem.create(
                Behaviors.empty(),
                PekkoSettings.systemName(node.settings.node()),
                PekkoSettings.of(node.settings.node()));
        Cluster cluster = Cluster.get(system);
        cluster.manager().tell(Join.create(cluster.selfMember().address()));
        region = new SingletonRegion(
                system, (id, environment) -> ACTORS.get(id).apply(environment), () -> true, node.clock, health);
    }

    @AfterAll
    static void stop() throws Exception {
        system.terminate();
        system.getWhenTerminated().toCompletableFuture().get(60, SECONDS);
        node.close();
    }

    /** Does what a node's housekeeping does, only faster. */
    private static void keepRunningUntil(String id, BooleanSupplier condition) {
        await().atMost(60, SECONDS).pollInterval(Duration.ofMillis(20)).until(() -> {
            region.ensureRunning(id);
            node.nowMs.addAndGet(100);
            return condition.getAsBoolean();
        });
    }

    private void failOnce() {
        if (failNext.getAndSet(false)) throw BUG;
    }

    @Test
    void aCellsActorThatFailsIsReportedAndANewActorSendsTheCommand() {
        Queue<RadioCommand> sent = new ConcurrentLinkedQueue<>();
        Queue<String> threads = new ConcurrentLinkedQueue<>();
        AirControl air = new AirControl(
                node.locations,
                () -> Stream.of(new PositionRequest("fleet", new RadioId("fleet", "7001"), Duration.ofSeconds(30), 0)),
                command -> {
                    failOnce();
                    threads.add(Thread.currentThread().getName());
                    sent.add(command);
                },
                node.registry);
        node.locations.listen(air::onLocationEvent);
        air.demandChanged();
        air.tick();
        String id = CellSchedulerActor.ID_PREFIX + "town";
        ACTORS.put(id, environment -> CellSchedulerActor.create("town", air, environment, failures::add));

        keepRunningUntil(id, () -> !sent.isEmpty());

        assertThat(failures).containsExactly(BUG);
        assertThat(sent).extracting(RadioCommand::kind).containsExactly(RadioCommand.Kind.SET);
        assertThat(threads)
                .as("a scheduler scans all its radios, so it must not share a thread with heartbeats")
                .allMatch(name -> name.contains("default-dispatcher"));
    }

    @Test
    void theSubscriptionsActorThatFailsIsReportedAndANewActorRunsTheSubscription() {
        PrometheusRegistry registry = new PrometheusRegistry();
        SubscriptionService service =
                new SubscriptionService(node.locations, track -> Optional.empty(), node.store, registry, failures::add);
        AirControl air = new AirControl(node.locations, Stream::empty, command -> {}, registry);
        new MlpService(node.locations, air, service, Runnable::run, registry, failures::add).answer(Bytes.utf8("""
                        <svc_init><hdr><client><id>dispatch</id><pwd>not-a-real-password</pwd></client></hdr>
                          <tlrr><msids><msid>7002</msid></msids>
                            <tlrr_event><ms_action type="MS_AVAIL"/></tlrr_event></tlrr>
                        </svc_init>"""));
        AtomicBoolean started = new AtomicBoolean();
        node.peers = event -> {
            if (!(event instanceof LocationEvent.SubscriptionStarted)) return;
            failOnce();
            started.set(true);
        };
        ACTORS.put(SubscriptionActor.ID, environment -> SubscriptionActor.create(service, environment, failures::add));

        keepRunningUntil(SubscriptionActor.ID, started::get);

        assertThat(failures).containsExactly(BUG);
    }

    @ParameterizedTest
    @CsvSource({
        "start, start start advance stop",
        "advance, start advance stop start advance stop",
        "stop, start advance stop start advance stop"
    })
    void aFailureAtAnyStepIsReportedOnceAndANewActorStarts(String failingStep, String expectedSteps) {
        List<String> expected = List.of(expectedSteps.split(" "));
        Queue<String> steps = new ConcurrentLinkedQueue<>();
        ACTORS.put(
                failingStep,
                environment -> SingletonActor.supervised(
                        environment,
                        failures::add,
                        setup -> new OneTurnActor(setup, step -> {
                            steps.add(step);
                            if (step.equals(failingStep)) failOnce();
                        })));

        keepRunningUntil(failingStep, () -> steps.size() >= expected.size());

        assertThat(List.copyOf(steps).subList(0, expected.size())).isEqualTo(expected);
        assertThat(failures).containsExactly(BUG);
    }

    @Test
    void theNamesThatOtherNodesUseAreThoseOfRelease010() {
        Queue<String> paths = new ConcurrentLinkedQueue<>();
        ACTORS.put(
                "named",
                environment -> Behaviors.setup(context -> {
                    paths.add(context.getSelf().path().toStringWithoutAddress());
                    return Behaviors.stopped();
                }));

        keepRunningUntil("named", () -> !paths.isEmpty());

        assertThat(paths.peek()).matches("/system/sharding/duty/\\d+/named");
        assertThat(SubscriptionActor.ID).isEqualTo("mlp");
        assertThat(CellSchedulerActor.ID_PREFIX).isEqualTo("cell.");
    }

    @Test
    @Order(Integer.MAX_VALUE) // The other tests need the region.
    void aRegionThatStopsByItselfAsksForARestartOfTheNode() {
        ACTORS.put("idle", environment -> Behaviors.stopped());
        region.ensureRunning("idle");
        assertThat(health.needsRestart()).isFalse();

        Adapter.toClassic(system)
                .actorSelection("/system/sharding/duty")
                .tell(PoisonPill.getInstance(), ActorRef.noSender());

        await().atMost(60, SECONDS).until(health::needsRestart);
    }

    private static final class OneTurnActor extends SingletonActor {
        private final Consumer<String> steps;

        OneTurnActor(Setup setup, Consumer<String> steps) {
            super(setup);
            this.steps = steps;
            steps.accept("start");
        }

        @Override
        protected Behavior<EntityCommand> onAdvance(long nowMs) {
            steps.accept("advance");
            return Behaviors.stopped();
        }

        @Override
        protected void onStop() {
            steps.accept("stop");
        }
    }
}
