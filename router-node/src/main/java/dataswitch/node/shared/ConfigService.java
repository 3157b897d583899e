package dataswitch.node.shared;

import static java.util.concurrent.TimeUnit.HOURS;

import dataswitch.config.ClusterSettings;
import dataswitch.config.NodeSettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.hocon.HoconFile;
import dataswitch.config.shared.Differences;
import dataswitch.config.shared.MappedText;
import dataswitch.config.shared.SettingsTree;
import dataswitch.config.shared.SharedConfig;
import dataswitch.config.shared.SharedPart;
import dataswitch.node.admin.ClusterAdminService;
import dataswitch.node.admin.Replies;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an operator can do with the shared configuration, through any node. Its methods block. */
public record ConfigService(VersionKeeper keeper, ClusterAdminService cluster) {
    private static final int MAX_OWN_SHEETS_PER_HOUR = 20;

    /** Who asks for a change, and how. {@code base} is the version from which the change was made, if that is known. */
    public record Order(String author, String reason, OptionalInt base, boolean isDryRun) {}

    /**
     * A change that every node has accepted.
     *
     * @param version the version that is in force now
     * @param leftOut what the text sets that each node takes from its own file instead
     * @param traffic present for a dry run
     */
    public record Outcome(
            boolean applied,
            int version,
            List<String> changes,
            List<String> leftOut,
            List<String> warnings,
            TrafficImpact.@Nullable Result traffic) {}

    /** A version with its content. */
    public record Shown(Version version, SharedConfig content) {}

    /** The version that a node runs. It is null if the node does not answer, is starting or does not share. */
    public record NodeVersion(String node, @Nullable Integer version) {}

    /** The newest first. */
    public List<Version> history() throws ChangeRefused, IOException {
        current();
        return keeper.store().history();
    }

    public List<NodeVersion> nodes() {
        return states().all().stream()
                .map(reply -> new NodeVersion(
                        reply.isSelf() ? keeper.node().settings().node().name() : reply.node(),
                        reply.answer()
                                .map(ConfigRequest.State::running)
                                .map(Version::number)
                                .orElse(null)))
                .toList();
    }

    public Shown current() throws ChangeRefused, IOException {
        if (!keeper.isShared()) {
            throw ChangeRefused.conflict("this node has config.shared = off, and takes its settings from its file");
        }
        VersionKeeper.Loaded latest =
                keeper.latest().orElseThrow(() -> ChangeRefused.conflict("this node is still starting"));
        return new Shown(latest.version(), SharedConfig.of(latest.content()));
    }

    public Shown show(int number) throws ChangeRefused, IOException {
        Shown current = current();
        if (number == current.version.number()) return current;
        ChangeRefused unknown = new ChangeRefused(
                ChangeRefused.Kind.UNKNOWN_VERSION,
                "there is no version " + number + ", or it is older than the last " + VersionStore.MAX_VERSIONS);
        Version version =
                history().stream().filter(it -> it.number() == number).findAny().orElseThrow(() -> unknown);
        return new Shown(version, SharedConfig.of(keeper.contentOf(version.id()).orElseThrow(() -> unknown)));
    }

    /** The shared version, or else the same part of the node's own file. */
    public SharedConfig inForce() throws ChangeRefused, InvalidConfiguration, IOException {
        return keeper.isShared()
                ? current().content
                : SharedConfig.ofOwnFile(keeper.node().file());
    }

    public List<String> differences(int from, int to) throws ChangeRefused, IOException {
        try {
            return Differences.between(show(from).content, show(to).content);
        } catch (InvalidConfiguration e) {
            throw ChangeRefused.of(e);
        }
    }

    /** Faults in the text are given with its own lines, under {@code name}. The applications' own sheets stay. */
    public Outcome apply(String name, String text, Map<String, Bytes> files, Order order)
            throws ChangeRefused, IOException {
        Shown base = baseOf(order);
        SharedPart part;
        Map<String, Bytes> sheets = new HashMap<>(base.content.ownSheets());
        try {
            sheets.keySet().retainAll(SettingsTree.of(name, text).applications());
            part = SharedPart.of(
                    MappedText.of(name, text), HoconFile.readOwn(keeper.node().file()), false);
        } catch (InvalidConfiguration e) {
            throw ChangeRefused.of(e);
        }
        try {
            Outcome outcome = change(base, new SharedConfig(part.text().text(), files, sheets), order);
            return new Outcome(
                    outcome.applied,
                    outcome.version,
                    outcome.changes,
                    part.leftOut(),
                    outcome.warnings,
                    outcome.traffic);
        } catch (ChangeRefused e) {
            String stored = "version " + (base.version.number() + 1);
            throw new ChangeRefused(
                    e.kind(),
                    String.valueOf(e.getMessage()),
                    e.faults().stream()
                            .map(fault -> !fault.file().equals(stored)
                                    ? fault
                                    : new ChangeRefused.Fault(
                                            fault.nodes(),
                                            name,
                                            part.text().originOf(fault.line()).line(),
                                            fault.problem(),
                                            fault.cure()))
                            .toList());
        }
    }

    /** Makes an earlier version the newest again. Without a number, that is the version before the newest. */
    public Outcome rollBack(OptionalInt number, Order order) throws ChangeRefused, IOException {
        Shown base = baseOf(order);
        Shown earlier = show(number.orElse(base.version.number() - 1));
        String reason = "back to " + earlier.version.name() + (order.reason.isEmpty() ? "" : ": " + order.reason);
        return change(base, earlier.content, new Order(order.author, reason, order.base, order.isDryRun));
    }

    /** Replaces the part of the directory that an application keeps itself. An empty sheet removes it. */
    public Outcome setOwnSheet(String application, Bytes sheet, Order order) throws ChangeRefused, IOException {
        Shown base = baseOf(order);
        String reason = "the own directory of " + application;
        long hourAgoMs = cluster.clock().millis() - HOURS.toMillis(1);
        // Otherwise one agency could push the whole history out.
        if (history().stream()
                        .filter(it -> it.reason().equals(reason) && it.atMs() > hourAgoMs)
                        .count()
                >= MAX_OWN_SHEETS_PER_HOUR) {
            throw ChangeRefused.conflict(
                    "this directory has changed " + MAX_OWN_SHEETS_PER_HOUR + " times within an hour");
        }
        return change(
                base,
                base.content.withOwnSheet(application, sheet),
                new Order(order.author, reason, order.base, order.isDryRun));
    }

    private Shown baseOf(Order order) throws ChangeRefused, IOException {
        Shown current = current();
        if (order.base.orElse(current.version.number()) == current.version.number()) return current;
        throw ChangeRefused.conflict(
                "this change was made from version " + order.base.getAsInt() + ", but " + current.version.author()
                        + " has made " + current.version.name() + " since. Make the change again, from that version");
    }

    private Outcome change(Shown base, SharedConfig wanted, Order order) throws ChangeRefused, IOException {
        if (wanted.size() > SharedConfig.MAX_BYTES) {
            throw ChangeRefused.conflict("a version with its files has at most 32 MiB");
        }
        List<String> members = membersThatCanChange();
        boolean isSame = wanted.equals(base.content);
        Version version = versionAfter(base.version, order.author, order.reason);
        VersionKeeper.Loaded change = new VersionKeeper.Loaded(version, wanted.toBytes());
        ConfigRequest.Mode mode = order.isDryRun || isSame ? ConfigRequest.Mode.DRY_RUN : ConfigRequest.Mode.CHANGE;
        ChangeCoordinator.Activation activation =
                new ChangeCoordinator(keeper).make(change, base.version.id(), members, mode);
        if (!activation.faults().isEmpty()) throw undo(version, base, activation.faults());
        Stream<String> unconfirmed = activation.unconfirmed().stream()
                .map(node -> "node " + node + " has not confirmed the change, and catches up when it can");
        try {
            boolean applied = mode == ConfigRequest.Mode.CHANGE;
            SwitchSettings settings = order.isDryRun ? keeper.settingsOf(change) : cluster.settings();
            return new Outcome(
                    applied,
                    (applied ? version : base.version).number(),
                    Stream.concat(Differences.between(base.content, wanted).stream(), unconfirmed)
                            .toList(),
                    List.of(),
                    settings.warnings(),
                    order.isDryRun ? TrafficImpact.of(cluster, settings) : null);
        } catch (InvalidConfiguration e) {
            throw ChangeRefused.of(e);
        }
    }

    /** For a fault that no check can rule out, such as a port that another program has taken since. */
    private ChangeRefused undo(Version failed, Shown base, List<ChangeRefused.Fault> faults) {
        Version version = versionAfter(
                failed, "(switch)", "back to " + base.version.name() + ": a node could not run " + failed.name());
        String end = "so " + version.name() + " has undone it";
        try {
            new ChangeCoordinator(keeper)
                    .make(
                            new VersionKeeper.Loaded(version, base.content.toBytes()),
                            failed.id(),
                            membersThatCanChange(),
                            ConfigRequest.Mode.CHANGE);
        } catch (ChangeRefused e) {
            end = "but it is in force on the others, since it could not be undone (" + e.getMessage() + ")";
        }
        return new ChangeRefused(
                ChangeRefused.Kind.FAULTS, "a node could not run " + failed.name() + ", " + end, faults);
    }

    private Version versionAfter(Version earlier, String author, String reason) {
        return new Version(
                earlier.number() + 1,
                new SecureRandom().nextLong(),
                cluster.clock().millis(),
                author,
                reason);
    }

    private Replies<ConfigRequest.State> states() {
        return keeper.peers()
                .ask(
                        keeper.peers().members(),
                        new ConfigRequest.GetState(),
                        ConfigRequest.State.class,
                        ConfigPeers.QUICK);
    }

    private List<String> membersThatCanChange() throws ChangeRefused {
        Replies<ConfigRequest.State> states = states();
        List<String> outdated = states.silent().isEmpty()
                ? List.of()
                : cluster.outdatedNodes().toCompletableFuture().join();
        if (!outdated.isEmpty()) {
            throw ChangeRefused.conflict(
                    "a change needs every node, and these run an older release: " + String.join(", ", outdated));
        }
        for (Replies.Reply<ConfigRequest.State> reply : states.all()) {
            if (reply.answer().isEmpty()) {
                throw ChangeRefused.conflict("node " + reply.node()
                        + " does not answer. Try again when it is back, or has left the cluster");
            }
            if (!reply.answer().get().isShared()) {
                throw ChangeRefused.conflict("node " + reply.node() + " has config.shared = off");
            }
        }
        List<String> members = states.all().stream().map(Replies.Reply::node).toList();
        NodeSettings node = cluster.settings().node();
        if (node.cluster().isPresent() && !node.store().isPostgres()) {
            requireMostSeeds(node.cluster().get().discovery(), members);
        }
        return members;
    }

    /** Otherwise the other seeds could later found a cluster that has never heard of the version. */
    static void requireMostSeeds(ClusterSettings.Discovery discovery, List<String> members) throws ChangeRefused {
        if (discovery instanceof ClusterSettings.Seeds seeds) {
            List<String> names =
                    seeds.nodes().stream().map(Endpoint::toString).distinct().toList();
            int needed = names.size() / 2 + 1;
            if (names.stream().filter(members::contains).count() < needed) {
                throw ChangeRefused.conflict("without PostgreSQL, a change needs " + needed + " running seeds");
            }
        } else if (discovery instanceof ClusterSettings.Dns dns && members.size() < dns.minNodes()) {
            throw ChangeRefused.conflict("without PostgreSQL, a change needs " + dns.minNodes() + " running nodes");
        }
    }
}
