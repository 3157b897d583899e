package dataswitch.node.clientapi;

import dataswitch.config.Principal;
import dataswitch.config.client.ClientSettings;
import dataswitch.node.admin.ClusterAdminService;
import dataswitch.node.admin.EndpointView;
import dataswitch.node.admin.Filter;
import dataswitch.node.admin.JournalFilter;
import dataswitch.node.admin.JournalSearch;
import dataswitch.node.admin.JournalView;
import dataswitch.node.admin.TraceFilter;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.app.JsonWriter;
import dataswitch.streams.app.Problem;
import io.netty.handler.codec.http.HttpMethod;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The route that tells a client what has become of a telegram. It reads the journal. */
record StateRoutes(ClusterAdminService cluster, Queries queries) {
    private static final int MAX_COPIES = 2000;
    private static final String UNKNOWN = "The journal has no telegram of this client with this id.";

    List<ClientRoute> routes() {
        return List.of(new ClientRoute(HttpMethod.GET, "/v1/telegrams/{id}", Set.of(), request -> {
            TelegramId id = TelegramId.parse(request.variable()).orElseThrow(() -> ProblemException.notFound(UNKNOWN));
            if (cluster.settings().journal().keep().isEmpty()) {
                throw ProblemException.notFound("The journal is off. Ask for receipts instead.");
            }
            return queries.run(request.client(), () -> stateOf(id, request.client()));
        }));
    }

    private Reply stateOf(TelegramId id, ClientSettings client) {
        Principal viewer = new Principal(client.label(), Principal.Role.VIEWER, client.application(), false);
        JournalFilter filter = new JournalFilter(viewer, Filter.ALL, "", null, id.epochNs(), id.epochNs());
        JournalView view = new JournalSearch(
                        cluster,
                        filter,
                        new TraceFilter(cluster.settings(), viewer, Filter.ALL),
                        new JournalSearch.Page(id, null, MAX_COPIES, false))
                .run();
        List<Bytes> copies = view.entries().stream()
                .filter(entry -> is(client, entry.source()) || is(client, entry.destination()))
                .map(StateRoutes::copyOf)
                .toList();
        if (!copies.isEmpty()) {
            return Reply.json(
                    200,
                    new JsonWriter()
                            .field("id", id.toString())
                            .list("copies", copies)
                            .end());
        }
        if (view.missingNodes().isEmpty()) throw ProblemException.notFound(UNKNOWN);
        return Reply.of(Problem.unavailable("A node's part of the journal cannot be read."));
    }

    private static boolean is(ClientSettings client, @Nullable EndpointView end) {
        return end != null && end.address().equals(client.address().toString());
    }

    private static Bytes copyOf(JournalView.Entry entry) {
        EndpointView to = entry.destination();
        return new JsonWriter()
                .field("copy", entry.copy())
                .field("to", to == null ? null : to.address())
                .field("state", entry.state())
                .field("reason", entry.reason())
                .end();
    }
}
