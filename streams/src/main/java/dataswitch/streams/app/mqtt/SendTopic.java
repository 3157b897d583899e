package dataswitch.streams.app.mqtt;

import dataswitch.config.client.ClientSettings;
import dataswitch.protocol.DropReason;
import dataswitch.streams.Backoff;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.app.Answers;
import dataswitch.streams.app.ClientMessage;
import dataswitch.streams.app.ClientMessageParser;
import dataswitch.streams.app.Problem;
import dataswitch.streams.app.Send;
import dataswitch.streams.app.SendResult;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Gives the messages on one client's TOPIC/send to the switch, a batch at a time. A message is acknowledged when each
 * of
 * its telegrams is accepted, or its problem is with the broker. {@link BrokerConnection} bounds what waits here.
 */
final class SendTopic {
    /** A batch is full after the message that reaches either limit. */
    private static final int BATCH_TELEGRAMS = 500;

    private static final int BATCH_BYTES = 256 << 10;

    private final String problemTopic;
    private final LinkParts link;
    private final RateLimitedLog log;
    private final Backoff backoff = new Backoff(Duration.ofMillis(250), Duration.ofSeconds(15));
    private final Queue<Incoming> waiting = new ArrayDeque<>();
    private final List<Incoming> batch = new ArrayList<>();
    private final List<CompletableFuture<Optional<Throwable>>> problems = new ArrayList<>();
    private List<Send> unsent = new ArrayList<>();
    private @Nullable CompletableFuture<List<SendResult>> answer;
    private long nextTryNs;

    SendTopic(String problemTopic, LinkParts link) {
        this.problemTopic = problemTopic;
        this.link = link;
        this.log = link.newLog();
        this.nextTryNs = link.nowNs();
    }

    void add(Incoming message) {
        waiting.add(message);
    }

    /** Starts the next batch, or tries again what the switch could not take. */
    void submit(ClientSettings client) {
        if (batch.isEmpty()) fillBatch();
        if (answer == null && !unsent.isEmpty() && link.nowNs() - nextTryNs >= 0) {
            answer = link.waking(link.exchange().send(client.address(), List.copyOf(unsent), false));
        }
    }

    private void fillBatch() {
        int bytes = 0;
        while (!waiting.isEmpty() && unsent.size() + problems.size() < BATCH_TELEGRAMS && bytes < BATCH_BYTES) {
            Incoming message = waiting.remove();
            batch.add(message);
            bytes += message.size();
            ClientMessage parsed = parse(message);
            if (parsed instanceof ClientMessage.Sends sends) {
                unsent.addAll(sends.all());
            } else if (parsed instanceof ClientMessage.Invalid invalid) {
                report(invalid.problem(), invalid.reference());
            } else {
                report(Problem.malformed("This topic takes only telegrams. MQTT needs no ack and no token."), "");
            }
        }
    }

    private static ClientMessage parse(Incoming message) {
        if (message.size() <= ClientMessageParser.MAX_MESSAGE_BYTES) {
            return ClientMessageParser.parse(message.toArray());
        }
        String detail = "A message has at most " + ClientMessageParser.MAX_MESSAGE_BYTES + " bytes.";
        return new ClientMessage.Invalid(new Problem(413, DropReason.TOO_LONG.toString(), detail), "");
    }

    private void report(Problem problem, String reference) {
        link.exchange().countProblem(problem);
        problems.add(link.broker().publish(problemTopic, Answers.of(problem, reference)));
    }

    /** Takes the answers of the switch and of the broker, and acknowledges the batch if it is done. */
    void acknowledge(ClientSettings client) {
        if (answer != null && answer.isDone()) {
            onAnswer(client, answer.join());
            answer = null;
        }
        if (!unsent.isEmpty() || link.broker().hasFailed()) return;
        // A full connection reads no PUBACK until some messages are acknowledged.
        if (!link.broker().isFull() && !isIdle()) return;
        for (CompletableFuture<Optional<Throwable>> problem : problems) {
            problem.getNow(Optional.empty())
                    .ifPresent(refusal -> log.warn(
                            () -> "the broker of link " + link.context().name() + " has refused a problem on "
                                    + problemTopic + ": " + BrokerErrors.describe(refusal)));
        }
        problems.clear();
        batch.forEach(message -> message.acknowledge().run());
        batch.clear();
    }

    private void onAnswer(ClientSettings client, List<SendResult> results) {
        List<Send> again = new ArrayList<>();
        for (int i = 0; i < results.size(); i++) {
            if (!(results.get(i) instanceof SendResult.Refused refused)) continue;
            if (refused.mustBeRepeated()) {
                again.add(unsent.get(i));
                log.warn(() -> "the messages of client " + client.label() + " wait at the broker, because of "
                        + refused.reason());
            } else {
                report(Problem.of(refused), unsent.get(i).reference());
            }
        }
        unsent = again;
        if (again.isEmpty()) backoff.reset();
        else nextTryNs = link.nowNs() + backoff.nextDelayNs();
    }

    /** Whether no answer is awaited. */
    boolean isIdle() {
        return answer == null && problems.stream().allMatch(CompletableFuture::isDone);
    }

    /** For a client that is removed. Its messages would hold up the acknowledgements of all later messages. */
    void discard() {
        batch.forEach(message -> message.acknowledge().run());
        waiting.forEach(message -> message.acknowledge().run());
    }
}
