package dataswitch.actors.cluster;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.actors.health.Supervision;
import dataswitch.protocol.Bytes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.pekko.actor.typed.ActorRefResolver;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.Member;
import org.apache.pekko.cluster.MemberStatus;
import org.apache.pekko.cluster.typed.Cluster;

/**
 * Sends a request to every node of the cluster, this node included. It has an actor of its own, so that requests and
 * telegrams never delay each other.
 */
public final class ClusterRpc {
    /** The largest request or answer that fits in a frame between nodes. */
    public static final int MAX_BYTES = 900 << 10;

    /** The name of the actor that answers operators. Names are part of the protocol between nodes. */
    private static final String ADMIN = "intercom";

    /**
     * The messages between the nodes' RPC actors. A node is identified by its UID, a random number that is new at each
     * start.
     */
    public sealed interface Message {}

    record Ask(long from, long id, Bytes request) implements Message {}

    record Answer(long id, Bytes answer) implements Message {}

    /**
     * {@code standing} is the node's status in the cluster. {@code answer} is empty if the node did not answer in time.
     */
    public record Reply(String node, String standing, boolean isSelf, Optional<Bytes> answer) {}

    private final String name;
    private final PeerRegistry peerRegistry;
    private final Cluster cluster;
    private final ActorRefResolver resolver;
    private final Function<Bytes, CompletionStage<Bytes>> handler;
    private final Map<Long, CompletableFuture<Bytes>> pending = new ConcurrentHashMap<>();
    /** Starts at random, so that a late answer from before a restart matches no new request. */
    private final AtomicLong lastId = new AtomicLong(ThreadLocalRandom.current().nextLong());

    /** {@code handler} answers for this node, and must not block. If it fails, the answer is empty. */
    public ClusterRpc(ActorSystem<?> system, Function<Bytes, CompletionStage<Bytes>> handler, Failures failures) {
        this(system, ADMIN, handler, failures, Component.ADMIN);
    }

    /** Each {@code name} is a service of its own, with its own actor. */
    public ClusterRpc(
            ActorSystem<?> system,
            String name,
            Function<Bytes, CompletionStage<Bytes>> handler,
            Failures failures,
            Component component) {
        this.name = name;
        this.peerRegistry = new PeerRegistry(system);
        this.cluster = Cluster.get(system);
        this.resolver = ActorRefResolver.get(system);
        this.handler = handler;
        system.systemActorOf(
                Supervision.resuming(Message.class, Behaviors.receiveMessage(this::onMessage), failures, component),
                name,
                Props.empty());
    }

    private Behavior<Message> onMessage(Message message) {
        if (message instanceof Answer answer) {
            CompletableFuture<Bytes> waiting = pending.get(answer.id);
            if (waiting != null) waiting.complete(answer.answer);
        } else if (message instanceof Ask ask) {
            others().filter(member -> member.uniqueAddress().longUid() == ask.from)
                    .forEach(member -> handler.apply(ask.request)
                            .exceptionally(failure -> Bytes.EMPTY)
                            .thenAccept(answer -> tell(member, new Answer(ask.id, answer))));
        }
        return Behaviors.same();
    }

    public String selfName() {
        return peerRegistry.selfName();
    }

    public List<String> otherNames() {
        return others().map(member -> peerRegistry.nameOf(member.address())).toList();
    }

    /** Returns one reply for this node and for each other member that is chosen, sorted by name. It never fails. */
    public CompletionStage<List<Reply>> ask(Predicate<String> isChosen, Bytes request, Duration timeout) {
        List<CompletableFuture<Reply>> replies = new ArrayList<>();
        replies.add(reply(cluster.selfMember(), handler.apply(request), timeout));
        others().filter(member -> isChosen.test(peerRegistry.nameOf(member.address())))
                .forEach(member -> replies.add(reply(member, ask(member, request, timeout), timeout)));
        return CompletableFuture.allOf(replies.toArray(CompletableFuture<?>[]::new))
                .thenApply(done -> replies.stream()
                        .map(CompletableFuture::join)
                        .sorted(Comparator.comparing(Reply::node))
                        .toList());
    }

    /** Asks one other node. The result fails if that node is no member, or does not answer in time. */
    public CompletionStage<Bytes> ask(String node, Bytes request, Duration timeout) {
        return others().filter(member -> peerRegistry.nameOf(member.address()).equals(node))
                .findAny()
                .map(member -> ask(member, request, timeout))
                .orElseGet(() -> CompletableFuture.failedStage(new TimeoutException()));
    }

    private CompletionStage<Bytes> ask(Member member, Bytes request, Duration timeout) {
        if (isUnreachable(member)) return CompletableFuture.failedStage(new TimeoutException());
        long id = lastId.incrementAndGet();
        CompletableFuture<Bytes> answer = new CompletableFuture<>();
        pending.put(id, answer);
        tell(member, new Ask(peerRegistry.selfUid(), id, request));
        return answer.orTimeout(timeout.toNanos(), NANOSECONDS).whenComplete((bytes, failure) -> pending.remove(id));
    }

    private CompletableFuture<Reply> reply(Member member, CompletionStage<Bytes> answer, Duration timeout) {
        String memberStatus = isUnreachable(member)
                ? "unreachable"
                : member.status().equals(MemberStatus.removed())
                        ? "joining"
                        : member.status().toString().toLowerCase(Locale.ROOT);
        return answer.toCompletableFuture()
                .copy()
                .orTimeout(timeout.toNanos(), NANOSECONDS)
                .handle((bytes, failure) -> new Reply(
                        peerRegistry.nameOf(member.address()),
                        memberStatus,
                        isSelf(member),
                        Optional.ofNullable(bytes)));
    }

    private boolean isUnreachable(Member member) {
        return cluster.state().getUnreachable().contains(member);
    }

    private boolean isSelf(Member member) {
        return member.uniqueAddress().longUid() == peerRegistry.selfUid();
    }

    private Stream<Member> others() {
        return StreamSupport.stream(cluster.state().getMembers().spliterator(), false)
                .filter(member -> !isSelf(member));
    }

    private void tell(Member member, Message message) {
        resolver.<Message>resolveActorRef(member.address() + "/system/" + name).tell(message);
    }
}
