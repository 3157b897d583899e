package dataswitch.actors.store;

import dataswitch.config.NodeSettings;
import dataswitch.config.StoreSettings;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Names the SQLite files that only one node may use, such as {@code journal.db}. If another running node has the plain
 * names in this folder, this node adds its admin address to them, and from then on keeps to those files.
 */
public final class NodeFiles implements AutoCloseable {
    /** Closing any channel of a file releases all of the process's locks on it, so a process opens each only once. */
    private static final Set<Path> LOCKED_IN_THIS_PROCESS = ConcurrentHashMap.newKeySet();

    private final StoreSettings store;
    private final String ownSuffix;
    private final Path lockFile;
    private @Nullable String suffix;
    private @Nullable FileChannel lock;

    public NodeFiles(NodeSettings node) {
        this.store = node.store();
        this.ownSuffix = "-" + node.admin().listener().endpoint().toString().replaceAll("[^\\w.]", "-");
        this.lockFile = store.dataDir().toAbsolutePath().normalize().resolve("journal.lock");
    }

    StoreSettings store() {
        return store;
    }

    /** Creates the folder, but not the file. */
    public synchronized Path file(String name) throws IOException {
        if (suffix == null) {
            Files.createDirectories(store.dataDir());
            boolean hasOwn = Files.exists(path("journal", ownSuffix)) || Files.exists(path("usage", ownSuffix));
            suffix = !hasOwn && (lock != null || tryLock()) ? "" : ownSuffix;
        }
        return path(name, suffix);
    }

    /** A file that needs no lock, since its name always has this node's admin address. Creates nothing. */
    public Path ownFile(String name) {
        return store.dataDir().resolve(name + ownSuffix);
    }

    /** For a restore. Returns false if a running node, or another restore, uses the folder. */
    public synchronized boolean tryLockFolder() throws IOException {
        Files.createDirectories(store.dataDir());
        return tryLock();
    }

    /** Creates nothing in a folder that has no such file. */
    boolean exists(String name) {
        try {
            return (Files.exists(path(name, "")) || Files.exists(path(name, ownSuffix))) && Files.exists(file(name));
        } catch (IOException cannotLock) {
            return true; // Opening the file fails with the cause.
        }
    }

    private Path path(String name, String nameSuffix) {
        return store.dataDir().resolve(name + nameSuffix + ".db");
    }

    private boolean tryLock() throws IOException {
        if (!LOCKED_IN_THIS_PROCESS.add(lockFile)) return false;
        boolean locked = false;
        try {
            lock = FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            locked = lock.tryLock() != null;
            return locked;
        } finally {
            if (!locked) unlock();
        }
    }

    private void unlock() throws IOException {
        try {
            if (lock != null) lock.close();
        } finally {
            lock = null;
            LOCKED_IN_THIS_PROCESS.remove(lockFile);
        }
    }

    @Override
    public synchronized void close() throws IOException {
        if (lock != null) unlock();
    }
}
