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
 * Streams one trace as server-sent events. It asks the nodes for new steps only after the client has read the previous
 * steps. A slow client therefore gets gaps, and delays nothing.
 */
final class TraceStream {
    private static final Duration POLL_INTERVAL = Duration.ofMillis(200);
    /** Only a write can detect that the client has disconnected. */
    private static final Duration HEARTBEAT = Duration.ofSeconds(1);

    private record Open(List<String> nodes) {}

    private record Gap(String node, @Nullable Long skipped, String cause) {}

    private final ClusterAdminService clusterAdmin;
    private final ApiRequest request;
    private final AdminRequest.Trace traceRequest;
    private final Set<String> answered = new HashSet<>();
    private final Set<String> silent = new HashSet<>();
    private boolean open;

    TraceStream(ClusterAdminService clusterAdmin, ApiRequest request, Filter filter) {
        this.clusterAdmin = clusterAdmin;
        this.request = request;
        this.traceRequest = new AdminRequest.Trace(ThreadLocalRandom.current().nextLong(), request.principal(), filter);
    }

    Source<ByteString, NotUsed> events(Runnable ended) {
        return Source.tick(Duration.ZERO, POLL_INTERVAL, traceRequest)
                .takeWhile(tick -> request.stillAllowed().getAsBoolean())
                .mapAsync(1, clusterAdmin::ask)
                .map(this::eventsOf)
                .filter(ByteString::nonEmpty)
                .keepAlive(HEARTBEAT, () -> ByteString.fromString(":\n\n"))
                .watchTermination((ticks, end) -> {
                    end.whenComplete((done, failure) -> {
                        ended.run();
                        clusterAdmin.ask(new AdminRequest.EndTrace(traceRequest.id()));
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
        if (!answered.add(node) && answer.opened()) {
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
