package dataswitch.node.replay;

import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.loadtest.endpoint.TestEndpoint;
import dataswitch.loadtest.endpoint.TestEndpoints;
import dataswitch.loadtest.replay.Target;
import dataswitch.node.admin.Json;
import dataswitch.node.admin.OutletsView;
import dataswitch.node.client.ApiClient;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/**
 * Decides whether real numbers may be played to a switch. They may if the replay itself is the far end of every link.
 * Loopback is not enough for a link, because a tunnel or the machine's mail server could be listening there.
 */
public final class Isolation {
    private static final Set<String> TO_APPLICATIONS = Set.of("gateway", "webhook", "mlp-push");

    private final List<TestEndpoint> toSimulate = new ArrayList<>();
    private final List<String> objections = new ArrayList<>();

    Isolation(int nodes, OutletsView outlets, List<Target> targets) {
        if (nodes > 1) objections.add("it is a cluster, whose other nodes may have other links");
        for (Target target : targets) {
            TestEndpoint endpoint = target.testEndpoint();
            if (!endpoint.isLoopback()) objections.add("'" + target.text() + "' is not on loopback");
            else if (!isOfThisSwitch(endpoint, outlets)) {
                objections.add("'" + target.text() + "' is no endpoint of it");
            }
        }
        outlets.outlets().forEach(outlet -> judge(outlet, targets));
    }

    /**
     * Asks the switch, and starts the far ends of the links that have no target. Call it when the targets are open.
     *
     * @throws IOException with every objection, if a real number could get out
     */
    public static void require(ApiClient client, List<Target> targets, TestEndpoints testEndpoints) throws IOException {
        String refusal = "Nothing was sent. With --keep-numbers, nothing may leave the switch for a real network, but ";
        if (!RemoteServerSettings.isLoopback(client.base().getHost())) {
            throw new IOException(refusal + "--admin is not on loopback.");
        }
        OutletsView outlets = Json.MAPPER.treeToValue(client.get("outlets", Map.of()), OutletsView.class);
        Isolation isolation =
                new Isolation(JournalFollower.status(client).nodes().size(), outlets, targets);
        if (isolation.objections.isEmpty()) isolation.simulate(testEndpoints);
        if (!isolation.objections.isEmpty()) {
            throw new IOException(refusal + "for this switch:\n  " + String.join("\n  ", isolation.objections));
        }
    }

    private void simulate(TestEndpoints testEndpoints) {
        for (TestEndpoint link : toSimulate) {
            try {
                testEndpoints.simulate(link);
            } catch (IOException e) {
                objections.add("another program is at " + ((TestEndpoint.Networked) link).endpoint()
                        + ", where one of its links connects");
            }
        }
    }

    List<String> objections() {
        return objections;
    }

    private void judge(OutletsView.Outlet outlet, List<Target> targets) {
        if (TO_APPLICATIONS.contains(outlet.kind())) {
            if (outlet.isLoopback()) return;
            objections.add(
                    outlet.kind().equals("gateway")
                            ? "gateway " + outlet.name() + " has subscribers that are not on loopback"
                            : "the " + outlet.kind() + " of " + outlet.name() + " goes to " + outlet.address());
        } else if (outlet.kind().equals("store")) {
            objections.add("it stores telegrams in PostgreSQL, from where another cluster could deliver them");
        } else if (targets.stream().noneMatch(target -> isFarEnd(target.testEndpoint(), outlet))) {
            Optional<TestEndpoint> farEnd = farEndWithoutTarget(outlet);
            if (farEnd.isPresent()) {
                toSimulate.add(farEnd.get());
            } else {
                objections.add("link " + outlet.name() + " (" + (outlet.kind() + " " + outlet.address()).strip()
                        + ") is not simulated by this replay; give it a --to, or remove it");
            }
        }
    }

    /** A link needs no target if its type and its IP address are a whole endpoint, as for an SMS centre. */
    private static Optional<TestEndpoint> farEndWithoutTarget(OutletsView.Outlet link) {
        if (!link.isLoopback()) return Optional.empty();
        try {
            return Optional.of(TestEndpoint.parse(link.kind() + " " + link.address()));
        } catch (IllegalArgumentException noSuchEndpoint) {
            return Optional.empty();
        }
    }

    /** Otherwise the switch that was asked could be another than the one that gets the telegrams. */
    private static boolean isOfThisSwitch(TestEndpoint endpoint, OutletsView outlets) {
        return outlets.outlets().stream().anyMatch(outlet -> isFarEnd(endpoint, outlet))
                || (endpoint instanceof TestEndpoint.Networked networked
                        && outlets.listeners().stream()
                                .anyMatch(listener ->
                                        listener.protocol().equals(endpoint.service() == Service.UDP ? "udp" : "tcp")
                                                && Endpoint.parse(listener.address(), OptionalInt.empty())
                                                        .collidesWith(networked.endpoint())));
    }

    private static boolean isFarEnd(TestEndpoint endpoint, OutletsView.Outlet link) {
        if (endpoint instanceof TestEndpoint.Serial serial) {
            return link.address()
                    .equals(serial.device().toAbsolutePath().normalize().toString());
        }
        if (endpoint instanceof TestEndpoint.Smpp smpp) return isAt(link, "smpp", smpp.endpoint());
        return endpoint instanceof TestEndpoint.Sdr sdr && isAt(link, "sdr", sdr.endpoint());
    }

    private static boolean isAt(OutletsView.Outlet link, String type, Endpoint endpoint) {
        return link.kind().equals(type) && link.address().equals(endpoint.toString());
    }
}
