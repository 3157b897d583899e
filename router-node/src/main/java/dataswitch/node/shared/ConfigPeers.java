package dataswitch.node.shared;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.actors.cluster.ClusterRpc;
import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.node.admin.Json;
import dataswitch.node.admin.Replies;
import dataswitch.protocol.Bytes;
import dataswitch.streams.BoundedExecutors;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorSystem;

/** Carries {@link ConfigRequest}s between the nodes. Its methods block. */
final class ConfigPeers implements AutoCloseable {
    static final Duration QUICK = Duration.ofSeconds(3);
    static final int CHUNK_BYTES = 512 << 10;
    private static final String ACTOR_NAME = "configuration";
    private static final Duration FETCH_TIME = Duration.ofSeconds(10);

    private final ClusterRpc rpc;
    private final Function<ConfigRequest, Record> handler;

    /** The steps of a change wait for each other, and must not hold up the requests by which they fetch. */
    private final ExecutorService steps = BoundedExecutors.bounded("dataswitch-config-steps", 2, 64);

    private final ExecutorService readers = BoundedExecutors.bounded("dataswitch-config-readers", 2, 256);

    ConfigPeers(ActorSystem<?> system, Function<ConfigRequest, Record> handler, Failures failures) {
        this.handler = handler;
        this.rpc = new ClusterRpc(system, ACTOR_NAME, this::answer, failures, Component.ADMIN);
    }

    private CompletionStage<Bytes> answer(Bytes bytes) {
        ConfigRequest request = read(bytes, ConfigRequest.class).orElse(null);
        if (request == null) return CompletableFuture.completedStage(Bytes.EMPTY);
        boolean isStep = request instanceof ConfigRequest.Prepare
                || request instanceof ConfigRequest.Activate
                || request instanceof ConfigRequest.Finish;
        try {
            return CompletableFuture.supplyAsync(
                    () -> Bytes.utf8(Json.write(handler.apply(request))), isStep ? steps : readers);
        } catch (RejectedExecutionException busy) {
            return CompletableFuture.failedStage(busy);
        }
    }

    String selfName() {
        return rpc.selfName();
    }

    /** The names of all members, in the same order on every node. */
    List<String> members() {
        return Stream.concat(Stream.of(rpc.selfName()), rpc.otherNames().stream())
                .sorted()
                .toList();
    }

    /** Asks these members at once. */
    <A> Replies<A> ask(List<String> nodes, ConfigRequest request, Class<A> answerType, Duration timeout) {
        Bytes bytes = Bytes.utf8(Json.MAPPER.valueToTree(request).toString());
        List<CompletableFuture<Replies.Reply<A>>> replies = nodes.stream()
                .map(node -> {
                    boolean isSelf = node.equals(rpc.selfName());
                    return (isSelf ? answer(bytes) : rpc.ask(node, bytes, timeout))
                            .toCompletableFuture()
                            .copy()
                            .orTimeout(timeout.toMillis(), MILLISECONDS)
                            .handle((answer, silence) -> new Replies.Reply<>(
                                    node, "", isSelf, answer == null ? Optional.<A>empty() : read(answer, answerType)));
                })
                .toList();
        return new Replies<>(replies.stream().map(CompletableFuture::join).toList());
    }

    Bytes fetch(String node, long id) throws IOException {
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        while (true) {
            ConfigRequest.Chunk chunk = ask(
                            List.of(node),
                            new ConfigRequest.Fetch(id, content.size()),
                            ConfigRequest.Chunk.class,
                            FETCH_TIME)
                    .answers()
                    .findAny()
                    .filter(it -> !it.base64().isEmpty())
                    .orElseThrow(() -> new IOException("node " + node + " has not sent the version"));
            content.writeBytes(Base64.getDecoder().decode(chunk.base64()));
            if (content.size() >= chunk.totalBytes()) return Bytes.wrap(content.toByteArray());
        }
    }

    private static <T> Optional<T> read(Bytes bytes, Class<T> type) {
        try {
            return Optional.ofNullable(Json.MAPPER.readValue(bytes.toArray(), type));
        } catch (IOException emptyOrLater) {
            return Optional.empty();
        }
    }

    @Override
    public void close() {
        steps.shutdown();
        readers.shutdown();
    }
}
