package dataswitch.node.campaign;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.PostgresServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The nodes and the database of one run, and the faults that strike them. It must run in network and mount namespaces
 * of its own. Node N reaches the database at 127.0.0.2N, so that the firewall can tell the nodes apart.
 */
final class Testbed implements AutoCloseable {
    static final String TOKEN = "campaign-0123456789abcdef";

    private static final String SETTINGS = """
            dataswitch {
              admin.listen = "127.0.0.1:$ADMIN"
              data-dir = data$N
              node { io-threads = 1, drain-time = 4s }
              cluster { listen = "$HOST:17355", seeds = [$SEEDS] }
              store { url = "jdbc:postgresql://127.0.0.2$N:$DATABASE/postgres", user = switch }
              links.sky { type = directip, listen = "$HOST:10800", connect = "127.0.0.1:9" }
              applications.fleet.gateways {
                300 { service = sbd, link = sky, subscribers = "300234*" }
                6400 { service = udp, listen = "$HOST", subscribers = "127.0.0.0/8", source-header = off
                       queue.max-age = 1h }
                6401 { service = tcp, listen = "$HOST", subscribers = "127.0.0.0/8", source-header = off
                       store-and-forward = 1h }
                6402 { service = tcp, listen = "$HOST", subscribers = "127.0.0.0/8", source-header = off
                       store-and-forward = 1h, queue.max-count = 20 }
              }
              $MORE
            }""";

    private final Path databaseFolder;
    private final PostgresServer database;
    private final List<SupervisedNode> nodes = new CopyOnWriteArrayList<>();
    private String firewall = "";
    private boolean isDatabaseStopped;
    private boolean isDiskFull;

    Testbed(Path folder, Plan plan, Path launcher, boolean hasJournal, History history)
            throws IOException, InterruptedException {
        databaseFolder = Files.createDirectory(folder.resolve("database"));
        run("ip", "link", "set", "lo", "up");
        run("mount", "-t", "tmpfs", "-o", "size=128m", "none", databaseFolder.toString());
        database = new PostgresServer(databaseFolder, "127.0.0.1,127.0.0.21,127.0.0.22,127.0.0.23");
        String seeds = IntStream.rangeClosed(1, plan.nodes())
                .mapToObj(node -> "\"" + NodeProcesses.host(node) + ":17355\"")
                .collect(joining(", "));
        String more = (plan.hasArbiter() ? "cluster.arbiter = store\n" : "")
                + (hasJournal
                        ? "journal.bodies = on, admin.tokens.checker { token = " + TOKEN + ", bodies = on }"
                        : "");
        for (int node = 1; node <= plan.nodes(); node++) {
            Files.writeString(
                    folder.resolve("node" + node + ".conf"),
                    SETTINGS.replace("$ADMIN", String.valueOf(SupervisedNode.adminPort(node)))
                            .replace("$HOST", NodeProcesses.host(node))
                            .replace("$SEEDS", seeds)
                            .replace("$DATABASE", String.valueOf(database.port()))
                            .replace("$MORE", more)
                            .replace("$N", String.valueOf(node)));
            nodes.add(new SupervisedNode(node, folder, launcher, history));
        }
    }

    SupervisedNode node(int number) {
        return nodes.get(number - 1);
    }

    boolean areAllSteady() {
        return nodes.stream().allMatch(SupervisedNode::isSteady);
    }

    /** For the faults that happen at one moment. */
    void begin(Fault fault) throws IOException, InterruptedException {
        switch (fault.kind()) {
            case KILL -> node(fault.node()).end(History.Ending.KILLED, Duration.ofSeconds(fault.seconds()));
            case STOP -> node(fault.node()).end(History.Ending.STOPPED, Duration.ofSeconds(fault.seconds()));
            case RELOAD -> node(fault.node()).reload();
            default -> {}
        }
    }

    /** Puts exactly these lasting faults in force, and starts the nodes that are due. */
    void enforce(List<Fault> faults) throws IOException, InterruptedException {
        for (int number = 1; number <= nodes.size(); number++) {
            int own = number;
            node(number).supervise();
            node(number).setFrozen(faults.stream().anyMatch(it -> it.kind() == Fault.Kind.FREEZE && it.node() == own));
        }
        String rules = faults.stream().flatMap(this::dropRules).collect(joining());
        if (!rules.equals(firewall)) {
            run(
                    "nft",
                    "add table ip cut; add chain ip cut in { type filter hook input priority 0; };"
                            + " flush chain ip cut in; " + rules);
        }
        firewall = rules;
        enforceOnDatabase(faults.stream().map(Fault::kind).collect(toSet()));
    }

    private Stream<String> dropRules(Fault fault) {
        String own = NodeProcesses.host(fault.node());
        String all = "127.0.0.11-127.0.0.13";
        String ownDatabase = "127.0.0.2" + fault.node();
        List<String> matches = switch (fault.kind()) {
            case ISOLATE -> List.of("saddr " + own + " ip daddr " + all, "saddr " + all + " ip daddr " + own);
            case CUT_ONE_WAY ->
                List.of("saddr " + own + " ip daddr " + NodeProcesses.host(fault.node() % nodes.size() + 1));
            case CUT_FROM_DATABASE -> List.of("saddr " + ownDatabase, "daddr " + ownDatabase);
            default -> List.of();
        };
        return matches.stream().map(match -> "add rule ip cut in ip " + match + " drop; ");
    }

    private void enforceOnDatabase(Set<Fault.Kind> kinds) throws IOException, InterruptedException {
        Path filler = databaseFolder.resolve("filler");
        boolean wantsStop = kinds.contains(Fault.Kind.STOP_DATABASE) || kinds.contains(Fault.Kind.CRASH_DATABASE);
        if (kinds.contains(Fault.Kind.FILL_DISK) && !isDiskFull) {
            run("sh", "-c", "cat /dev/zero > \"$0\" 2> /dev/null || true", filler.toString());
            isDiskFull = true;
        } else if (!kinds.contains(Fault.Kind.FILL_DISK) && isDiskFull) {
            Files.delete(filler);
            isDiskFull = false;
            // The server may have given up for lack of room.
            database.close();
            isDatabaseStopped = true;
        }
        if (wantsStop && !isDatabaseStopped) {
            if (kinds.contains(Fault.Kind.STOP_DATABASE)) database.stop();
            database.close();
            isDatabaseStopped = true;
        } else if (!wantsStop && isDatabaseStopped && !isDiskFull) {
            database.start();
            isDatabaseStopped = false;
        }
    }

    private static void run(String... command) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder(command).inheritIO().start().waitFor())
                .as(String.join(" ", command))
                .isZero();
    }

    @Override
    public void close() throws IOException {
        for (int number = 1; number <= nodes.size(); number++) {
            System.out.println("Node " + number + " said:\n" + node(number).log());
            node(number).close();
        }
        database.close();
    }
}
