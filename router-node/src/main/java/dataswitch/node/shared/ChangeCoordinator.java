package dataswitch.node.shared;

import dataswitch.config.error.ConfigError;
import dataswitch.node.admin.Replies;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Takes one change through its steps on all nodes. It blocks.
 *
 * <ol>
 * <li>Every member checks the version and is reserved for it.
 * <li>This node stores it. From then on the change is made, and a node that misses a step catches up.
 * <li>Every member routes by it.
 * <li>Every member closes what it has removed, since no node routes there any more.
 * </ol>
 */
record ChangeCoordinator(VersionKeeper keeper) {
    private static final Duration STEP_TIME = Duration.ofSeconds(30);

    /** The nodes that do not run the stored version: with their faults, or without an answer to rely on. */
    record Activation(List<ChangeRefused.Fault> faults, List<String> unconfirmed) {
        static final Activation NO_FAILURE = new Activation(List.of(), List.of());
    }

    /** Throws if some node refuses. Otherwise the version is stored, unless this is a dry run. */
    Activation make(VersionKeeper.Loaded change, long baseId, List<String> members, ConfigRequest.Mode mode)
            throws ChangeRefused {
        Activation activation = Activation.NO_FAILURE;
        long id = change.version().id();
        keeper.offered().put(id, change.content());
        try {
            ConfigRequest.Prepare prepare = new ConfigRequest.Prepare(
                    change.version(), baseId, keeper.peers().selfName(), mode);
            // All changes ask the same node first. So of two at once, one gets every node and the other gets none.
            Replies<ConfigRequest.Verdict> first = ask(members.subList(0, 1), prepare);
            rejectConflicts(first);
            Replies<ConfigRequest.Verdict> others = ask(members.subList(1, members.size()), prepare);
            List<ChangeRefused.Fault> faults = faultsOf(Stream.concat(first.all().stream(), others.all().stream()));
            if (!faults.isEmpty()) throw ChangeRefused.of(faults);
            rejectConflicts(others);
            if (mode == ConfigRequest.Mode.DRY_RUN) return activation;
            store(change);
            if (mode == ConfigRequest.Mode.CHANGE) activation = activate(members, id);
            return activation;
        } finally {
            if (mode != ConfigRequest.Mode.DRY_RUN) {
                ask(members, new ConfigRequest.Finish(id, !activation.faults.isEmpty()));
            }
            keeper.offered().remove(id);
        }
    }

    private Activation activate(List<String> members, long id) {
        List<Replies.Reply<ConfigRequest.Verdict>> replies =
                ask(members, new ConfigRequest.Activate(id)).all();
        return new Activation(
                faultsOf(replies.stream()),
                replies.stream()
                        .filter(reply -> reply.answer()
                                .filter(verdict -> verdict.conflict().isEmpty())
                                .isEmpty())
                        .map(Replies.Reply::node)
                        .toList());
    }

    private void store(VersionKeeper.Loaded change) throws ChangeRefused {
        try {
            if (!keeper.store().add(change.version(), change.content())) {
                throw ChangeRefused.conflict(
                        "another change has made " + change.version().name());
            }
        } catch (IOException e) {
            throw ChangeRefused.conflict(
                    e.getMessage() + ". If the version was stored all the same, the history shows it");
        }
    }

    private Replies<ConfigRequest.Verdict> ask(List<String> nodes, ConfigRequest request) {
        return keeper.peers().ask(nodes, request, ConfigRequest.Verdict.class, STEP_TIME);
    }

    private static void rejectConflicts(Replies<ConfigRequest.Verdict> replies) throws ChangeRefused {
        for (Replies.Reply<ConfigRequest.Verdict> reply : replies.all()) {
            String conflict =
                    reply.answer().map(ConfigRequest.Verdict::conflict).orElse("it does not answer");
            if (!conflict.isEmpty()) {
                throw ChangeRefused.conflict("node " + reply.node() + " cannot take the change: " + conflict);
            }
        }
    }

    private static List<ChangeRefused.Fault> faultsOf(Stream<Replies.Reply<ConfigRequest.Verdict>> replies) {
        Map<ConfigError, List<String>> nodesByFault = new LinkedHashMap<>();
        replies.forEach(reply -> reply.answer()
                .ifPresent(verdict -> verdict.faults()
                        .forEach(fault -> nodesByFault
                                .computeIfAbsent(fault, first -> new ArrayList<>())
                                .add(reply.node()))));
        return nodesByFault.entrySet().stream()
                .map(it -> ChangeRefused.Fault.of(it.getValue(), it.getKey()))
                .toList();
    }
}
