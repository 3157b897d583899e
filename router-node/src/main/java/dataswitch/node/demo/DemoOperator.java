package dataswitch.node.demo;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.joining;

import dataswitch.node.admin.JournalView;
import dataswitch.node.admin.Json;
import dataswitch.node.client.ApiClient;
import dataswitch.node.emergency.EmergencyView;
import dataswitch.protocol.Endpoint;
import java.io.IOException;
import java.net.URI;
import java.util.Map;
import java.util.Optional;

/** The demo's operator, who asks the admin API what the console would show. */
final class DemoOperator {
    private static final long EMERGENCY_POLL_NS = SECONDS.toNanos(1);

    private final ApiClient api;
    private final DemoPeers peers;
    private String lastEmergency = "";
    private long polledNs = System.nanoTime();

    DemoOperator(Endpoint admin, DemoPeers peers) {
        this.api = new ApiClient(URI.create("http://" + admin), Optional.empty(), Optional.empty());
        this.peers = peers;
    }

    void showJournalOf(String id) throws IOException {
        peers.heading("The journal knows what became of every telegram: dataswitch journal --id " + id);
        JournalView journal = Json.MAPPER.treeToValue(api.get("journal", Map.of("id", id)), JournalView.class);
        if (journal.entries().isEmpty()) throw new IOException("The journal has no entry for " + id + ".");
        for (JournalView.Entry entry : journal.entries()) {
            String steps = entry.steps().stream()
                    .map(step -> requireNonNullElse(step.stage(), step.step()))
                    .collect(joining(", "));
            peers.say("journal", "has", entry.source() + " -> " + entry.destination() + ": " + steps);
        }
    }

    void showNewEmergency() throws IOException {
        if (System.nanoTime() - polledNs < EMERGENCY_POLL_NS) return;
        polledNs = System.nanoTime();
        EmergencyView.Listing listing =
                Json.MAPPER.treeToValue(api.get("emergencies", Map.of("limit", "1")), EmergencyView.Listing.class);
        if (listing.open() == 0 || listing.emergencies().get(0).id().equals(lastEmergency)) return;
        EmergencyView emergency = listing.emergencies().get(0);
        lastEmergency = emergency.id();
        peers.heading("EMERGENCY of " + emergency.radio() + ". It stays open until an operator closes it:");
        peers.say(
                "operator",
                "opens",
                api.base() + "/#map?radio=" + emergency.radio().subscriber());
    }
}
