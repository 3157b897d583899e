package dataswitch.config.read;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.hocon.Value;
import dataswitch.protocol.location.LocationHandler;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/**
 * Finds the location handlers in a folder of jars. Each jar sees the JDK and the protocol library, and nothing else.
 */
final class Plugins {
    private static final long LOAD_TIMEOUT_S = 10;

    /** A reload keeps the classes of a jar that has not changed. */
    private static final Map<Path, Loaded> LOADED = new ConcurrentHashMap<>();

    private record Loaded(FileTime modified, ClassLoader loader) {}

    private Plugins() {}

    /** Returns a factory for each handler, by name. A factory that fails throws {@link IllegalArgumentException}. */
    static Map<String, Supplier<LocationHandler>> in(Value setting, Set<String> takenNames) {
        Map<String, Supplier<LocationHandler>> handlers = new TreeMap<>();
        for (Path jar : setting.file().flatMap(folder -> jars(setting, folder)).orElse(List.of())) {
            try {
                withTimeout(() -> handlersOf(jar)).forEach((name, factory) -> {
                    if (takenNames.contains(name)
                            || handlers.putIfAbsent(name, () -> withTimeout(factory::get)) != null) {
                        setting.fault(jar + " has a second handler called " + name, "Remove one of the jars.");
                    }
                });
            } catch (IllegalArgumentException e) {
                setting.fault(jar + " cannot be loaded (" + e.getMessage() + ")", "Ask its vendor, or remove it.");
            }
        }
        return handlers;
    }

    private static Optional<List<Path>> jars(Value setting, Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return Optional.of(
                    files.filter(file -> String.valueOf(file.getFileName()).matches("(?i)[^.].*\\.jar"))
                            .sorted()
                            .toList());
        } catch (IOException e) {
            return setting.fault(folder + " is not a folder that can be read", "Name the folder that holds the jars.");
        }
    }

    private static Map<String, Supplier<LocationHandler>> handlersOf(Path jar) throws IOException {
        new JarFile(jar.toFile()).close(); // A class loader would skip a broken jar silently.
        FileTime modified = Files.getLastModifiedTime(jar);
        URL[] urls = {jar.toUri().toURL()};
        Loaded loaded = LOADED.compute(
                jar.toAbsolutePath(),
                (path, known) -> known != null && known.modified.equals(modified)
                        ? known
                        : new Loaded(modified, new URLClassLoader(urls, new ProtocolOnly())));
        Map<String, Supplier<LocationHandler>> handlers = new TreeMap<>();
        ServiceLoader.load(LocationHandler.class, loaded.loader).stream()
                .forEach(provider -> handlers.put(provider.get().name(), provider));
        return handlers;
    }

    /** Runs a vendor's code on its own thread, because the code may throw anything or never return. */
    private static <T> T withTimeout(Callable<T> vendorCode) {
        FutureTask<T> task = new FutureTask<>(vendorCode);
        Thread thread = new Thread(task, "dataswitch-plugin-loader");
        thread.setDaemon(true);
        thread.start();
        try {
            return task.get(LOAD_TIMEOUT_S, SECONDS);
        } catch (ExecutionException e) {
            throw new IllegalArgumentException(String.valueOf(e.getCause()), e);
        } catch (TimeoutException e) {
            task.cancel(true);
            throw new IllegalArgumentException("it did not start within " + LOAD_TIMEOUT_S + " s", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalArgumentException("the node is stopping", e);
        }
    }

    private static final class ProtocolOnly extends ClassLoader {
        ProtocolOnly() {
            super(getPlatformClassLoader());
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            if (!name.startsWith("dataswitch.protocol.")) throw new ClassNotFoundException(name);
            return LocationHandler.class.getClassLoader().loadClass(name);
        }
    }
}
