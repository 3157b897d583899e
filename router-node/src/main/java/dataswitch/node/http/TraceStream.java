package dataswitch.node.http;

import dataswitch.node.admin.AdminRequest;
import dataswitch.node.admin.ClusterAdminService;
import dataswitch.node.admin.Filter;
import dataswitch.node.admin.Json;
import dataswitch.node.admin.Replies;
import dataswitch.node.admin.StepView;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.pekko.NotUsed;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;

/**
 * One trace as server-sent events. It asks every node for its steps only when the reader has taken the last ones, so a
 * slow reader gets gaps and nothing waits for it.
 */
final class TraceStream {
    private static final Duration TURN = Duration.ofMillis(200);
    /** Only a write shows that the reader has gone. */
    private static final Duration HEARTBEAT = Duration.ofSeconds(1);

    private record Open(List<String> nodes) {}

    private record Gap(String node, @Nullable Long skipped, String cause) {}

    private final ClusterAdminService room;
    private final ApiRequest call;
    private final AdminRequest.Trace question;
    private final Set<String> heard = new HashSet<>();
    private final Set<String> silent = new HashSet<>();
    private boolean open;

    TraceStream(ClusterAdminService room, ApiRequest call, Filter filter) {
        this.room = room;
        this.call = call;
        this.question = new AdminRequest.Trace(ThreadLocalRandom.current().nextLong(), call.viewer(), filter);
    }

    Source<ByteString, NotUsed> events(Runnable ended) {
        return Source.tick(Duration.ZERO, TURN, question)
                .takeWhile(turn -> call.stillAllowed().getAsBoolean())
                .mapAsync(1, room::ask)
                .map(this::eventsOf)
                .filter(ByteString::nonEmpty)
                .keepAlive(HEARTBEAT, () -> ByteString.fromString(":\n\n"))
                .watchTermination((ticks, end) -> {
                    end.whenComplete((done, failure) -> {
                        ended.run();
                        room.ask(new AdminRequest.EndTrace(question.id()));
                    });
                    return NotUsed.getInstance();
                });
    }

    private ByteString eventsOf(Replies<AdminRequest.Steps> replies) {
        StringBuilder text = new StringBuilder();
        if (!open) {
            text.append(event(
                    "open",
                    new Open(replies.all().stream().map(Replies.Reply::node).toList())));
        }
        open = true;
        replies.answers()
                .flatMap(answer -> answer.steps().stream())
                .sorted(StepView.OLDEST_FIRST)
                .forEach(step -> text.append(event("step", step)));
        replies.all().forEach(reply -> gapOf(reply).ifPresent(gap -> text.append(event("gap", gap))));
        return ByteString.fromString(text.toString());
    }

    private Optional<Gap> gapOf(Replies.Reply<AdminRequest.Steps> reply) {
        String node = reply.node();
        if (reply.answer().isEmpty()) {
            return silent.add(node) ? Optional.of(new Gap(node, null, "the node does not answer")) : Optional.empty();
        }
        silent.remove(node);
        AdminRequest.Steps answer = reply.answer().get();
        if (!heard.add(node) && answer.opened()) {
            return Optional.of(new Gap(node, null, "the trace was not read for a while, or the node restarted"));
        }
        return answer.skipped() == 0
                ? Optional.empty()
                : Optional.of(new Gap(
                        node, answer.skipped(), "there is more traffic than a trace can show; narrow the filter"));
    }

    private static String event(String name, Record data) {
        return "event: " + name + "\ndata: " + Json.write(data) + "\n\n";
    }
}
