package dataswitch.node.rig;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.store.Sql;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;

/** A PostgreSQL server of a test's own, on loopback. Its user {@code switch} needs no password. */
public final class PostgresServer implements AutoCloseable {
    private final int port = FreePorts.free();
    private final Path folder;
    private final String addresses;

    /** Creates the database in this folder, and starts the server. */
    public PostgresServer(Path folder) throws IOException {
        this(folder, "127.0.0.1");
    }

    /** The same for a list of loopback addresses, with commas between them. */
    public PostgresServer(Path folder, String addresses) throws IOException {
        this.folder = folder;
        this.addresses = addresses;
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
        run("initdb -D pg -U switch -A trust --no-sync");
        Files.writeString(
                folder.resolve("pg/pg_hba.conf"), "host all all 127.0.0.0/8 trust\n", StandardOpenOption.APPEND);
        start();
    }

    public String url() {
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres";
    }

    /** The lines of a node's {@code dataswitch} block that make this server its store. */
    public String storeSettings() {
        return "store { url = \"" + url() + "\", user = switch }\n";
    }

    public long number(String query) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url(), "switch", "")) {
            return Sql.number(connection, query);
        }
    }

    public int port() {
        return port;
    }

    public void start() throws IOException {
        run("pg_ctl -D pg -w -l pg/log -o '-c listen_addresses=%s -c unix_socket_directories= -p %s' start"
                .formatted(addresses, port));
    }

    /** Stops the server as for maintenance, if it runs. */
    public void stop() throws IOException {
        run("pg_ctl -D pg -m fast -t 5 stop || true");
    }

    /** Stops the server as a crash would. */
    public void crash() throws IOException {
        run("pg_ctl -D pg -m immediate stop");
    }

    @Override
    public void close() throws IOException {
        run("pg_ctl -D pg -m immediate stop || true");
    }

    /** The start of a shell command for a server that refuses to run as root, also root of a user namespace. */
    public static final String NOT_AS_ROOT = "if [ $(id -u) = 0 ]; then as='/usr/sbin/runuser -u postgres --';"
            + " $as true 2>/dev/null || as='unshare --map-user=1 --map-group=1'; fi; $as ";

    private void run(String command) throws IOException {
        String script = "bin=$(ls -d /usr/lib/postgresql/*/bin | tail -1); " + NOT_AS_ROOT + "$bin/" + command;
        try (LaunchedProcess process = new LaunchedProcess(folder, Map.of(), "sh", "-c", script)) {
            assertThat(process.exit()).as(process.output()).isZero();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }
}
