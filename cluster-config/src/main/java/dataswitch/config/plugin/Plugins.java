package dataswitch.config.plugin;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.protocol.location.LocationHandler;
import dataswitch.protocol.tetra.link.TetraLink;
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
 * The location handlers and TETRA links in a folder of jars, by name. Each jar sees the JDK and the protocol library,
 * and nothing else.
 *
 * @param handlers a factory for each handler. A factory that fails throws {@link IllegalArgumentException}.
 */
public record Plugins(Map<String, Supplier<LocationHandler>> handlers, Map<String, TetraLink> tetraLinks) {
    public static final Plugins NONE = new Plugins(Map.of(), Map.of());

    private static final long LOAD_TIMEOUT_S = 10;

    /** A reload keeps the classes of a jar that has not changed, and so does not reconnect its links. */
    private static final Map<Path, Jar> LOADED = new ConcurrentHashMap<>();

    private record Jar(FileTime modified, Plugins plugins) {}

    /** Loads the folder that the setting {@code plugins} names, if there is such a setting. */
    public static Plugins of(Section root, Set<String> builtInHandlers) {
        return root.get("plugins").map(folder -> in(folder, builtInHandlers)).orElse(NONE);
    }

    private static Plugins in(Value setting, Set<String> builtInHandlers) {
        Plugins all = new Plugins(new TreeMap<>(), new TreeMap<>());
        for (Path jar : setting.file().flatMap(folder -> jars(setting, folder)).orElse(List.of())) {
            try {
                Plugins found = withTimeout(() -> load(jar));
                found.handlers.forEach((name, factory) -> {
                    if (builtInHandlers.contains(name) || all.handlers.putIfAbsent(name, factory) != null) {
                        setting.fault(jar + " has a second handler called " + name, "Remove one of the jars.");
                    }
                });
                found.tetraLinks.forEach((name, link) -> {
                    if (all.tetraLinks.putIfAbsent(name, link) != null) {
                        setting.fault(jar + " has a second TETRA link called " + name, "Remove one of the jars.");
                    }
                });
            } catch (IllegalArgumentException e) {
                setting.fault(jar + " cannot be loaded (" + e.getMessage() + ")", "Ask its vendor, or remove it.");
            }
        }
        return all;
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

    private static Plugins load(Path jar) throws IOException {
        new JarFile(jar.toFile()).close(); // A class loader would skip a broken jar silently.
        FileTime modified = Files.getLastModifiedTime(jar);
        Jar known = LOADED.get(jar.toAbsolutePath());
        if (known != null && known.modified.equals(modified)) return known.plugins;
        ClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()}, new ProtocolOnly());
        Plugins found = new Plugins(new TreeMap<>(), new TreeMap<>());
        ServiceLoader.load(LocationHandler.class, loader).stream()
                .forEach(provider -> found.handlers.put(provider.get().name(), () -> withTimeout(provider::get)));
        ServiceLoader.load(TetraLink.class, loader).forEach(link -> found.tetraLinks.put(link.name(), link));
        LOADED.put(jar.toAbsolutePath(), new Jar(modified, found));
        return found;
    }

    /**
     * Runs a vendor's code on its own thread, because the code may throw anything or never return. Either becomes an
     * {@link IllegalArgumentException}.
     */
    public static <T> T withTimeout(Callable<T> vendorCode) {
        FutureTask<T> task = new FutureTask<>(vendorCode);
        Thread thread = new Thread(task, "dataswitch-plugin-loader");
        thread.setDaemon(true);
        thread.start();
        try {
            return task.get(LOAD_TIMEOUT_S, SECONDS);
        } catch (ExecutionException e) {
            throw new IllegalArgumentException(String.valueOf(e.getCause()), e.getCause());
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
