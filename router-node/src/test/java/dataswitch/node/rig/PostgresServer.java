package dataswitch.node.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;

/** A PostgreSQL server of a test's own, on loopback. Its user {@code switch} needs no password. */
public final class PostgresServer implements AutoCloseable {
    private final int port = FreePorts.free();
    private final Path folder;

    /** Creates the database in this folder, and starts the server. */
    public PostgresServer(Path folder) throws IOException {
        this.folder = folder;
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
        run("initdb -D pg -U switch -A trust --no-sync");
        start();
    }

    public String url() {
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres";
    }

    /** The lines of a node's {@code dataswitch} block that make this server its store. */
    public String storeSettings() {
        return "store { url = \"" + url() + "\", user = switch }\n";
    }

    public int port() {
        return port;
    }

    public void start() throws IOException {
        run("pg_ctl -D pg -w -l pg/log -o '-c listen_addresses=127.0.0.1 -c unix_socket_directories= -p " + port
                + "' start");
    }

    /** Stops the server as a crash would. */
    public void crash() throws IOException {
        run("pg_ctl -D pg -m immediate stop");
    }

    @Override
    public void close() throws IOException {
        run("pg_ctl -D pg -m immediate stop || true");
    }

    /** The server refuses to run as root. */
    private void run(String command) throws IOException {
        String script = "bin=$(ls -d /usr/lib/postgresql/*/bin | tail -1);"
                + " [ $(id -u) = 0 ] && as='/usr/sbin/runuser -u postgres --'; $as $bin/" + command;
        try (LaunchedProcess process = new LaunchedProcess(folder, Map.of(), "sh", "-c", script)) {
            assertThat(process.exit()).as(process.output()).isZero();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }
}
