package dataswitch.loadtest.replay;

import dataswitch.loadtest.endpoint.TestEndpoint;
import dataswitch.protocol.Service;
import dataswitch.protocol.tetra.SdsType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Assigns the ports in the files to the targets of a replay. */
public final class ReplayPlan {
    private final Map<RecordedPort, Target> targets = new LinkedHashMap<>();

    /** The targets for which the user named a port. Traffic to that port on other services goes to the same target. */
    private final Map<Integer, Target> named = new HashMap<>();

    /**
     * A target for which the user named no port plays the recorded port with the same number as its own. If no number
     * matches and only one likely gateway of its service is left, the target plays that gateway.
     *
     * @throws IllegalArgumentException with a message for the user, if the assignment is ambiguous
     */
    public ReplayPlan(List<Target> given, CaptureSummary summary) {
        List<Target> open = new ArrayList<>();
        for (Target target : given) {
            Optional<RecordedPort> own = ownPort(target).filter(summary.recordedPorts()::containsKey);
            if (target.port().isPresent()) {
                assign(
                        new RecordedPort(
                                target.testEndpoint().service(), target.port().getAsInt()),
                        target);
                named.putIfAbsent(target.port().getAsInt(), target);
            } else if (own.isPresent()) {
                assign(own.get(), target);
            } else {
                open.add(target);
            }
        }
        for (Target target : open) assign(guess(target, summary), target);
    }

    private static Optional<RecordedPort> ownPort(Target target) {
        TestEndpoint testEndpoint = target.testEndpoint();
        if (testEndpoint instanceof TestEndpoint.Ip ip) {
            return Optional.of(new RecordedPort(ip.service(), ip.endpoint().port()));
        }
        if (testEndpoint instanceof TestEndpoint.Sdr sdr) return Optional.of(new RecordedPort(Service.SDS, sdr.pi()));
        return testEndpoint instanceof TestEndpoint.Pei pei && pei.kind().type() == SdsType.TYPE_4
                ? Optional.of(new RecordedPort(Service.SDS, pei.pi()))
                : Optional.empty();
    }

    private RecordedPort guess(Target target, CaptureSummary summary) {
        Service service = target.testEndpoint().service();
        List<RecordedPort> left = summary.likelyGateways(service).stream()
                .filter(recordedPort -> targetOf(recordedPort) == null)
                .toList();
        if (left.size() == 1) return left.get(0);
        String found = left.isEmpty()
                ? "the start of the files shows no " + service + " traffic for it"
                : "it could take any of " + left.subList(0, Math.min(left.size(), 10));
        throw new IllegalArgumentException(
                "'" + target.text() + "': " + found + ". Name the port that it plays, as in '"
                        + (left.isEmpty() ? "PORT" : String.valueOf(left.get(0).port())) + "=" + target.text()
                        + "'; --list shows them all");
    }

    private void assign(RecordedPort recordedPort, Target target) {
        if (targets.putIfAbsent(recordedPort, target) != null) {
            throw new IllegalArgumentException(recordedPort + " has two targets. Give each port one");
        }
    }

    public @Nullable Target targetOf(RecordedPort recordedPort) {
        Target target = targets.get(recordedPort);
        return target != null ? target : named.get(recordedPort.port());
    }

    public Map<RecordedPort, Target> targets() {
        return Collections.unmodifiableMap(targets);
    }
}
