package dataswitch.config.hocon;

import static java.util.Objects.requireNonNullElse;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigResolveOptions;
import com.typesafe.config.ConfigSyntax;
import com.typesafe.config.ConfigValueFactory;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import java.io.File;
import java.net.URL;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses a HOCON file and those that it includes, and fills in substitutions and environment variables. */
public final class HoconFile {
    private static final Pattern UNRESOLVED =
            Pattern.compile("Could not resolve substitution to a value: (\\$\\{[^}]*})");
    private static final int MAX_INCLUDE_DEPTH = 10;
    private static final int MAX_INCLUDES = 10_000;
    /** The estimated heap that the parser uses for each token. */
    private static final int TOKEN_BYTES = 250;

    private final List<ConfigError> errors;
    private final SecretRedactor redactor;
    private boolean mayInclude = true;
    private int includes;
    private long heapBytes;

    private HoconFile(List<ConfigError> errors) {
        this.errors = errors;
        this.redactor = new SecretRedactor(errors);
    }

    /** Adds an error to {@code errors} if reading can continue after it, and throws if reading cannot. */
    public static Section read(Path file, List<ConfigError> errors) throws InvalidConfiguration {
        HoconFile reader = new HoconFile(errors);
        return new Section(reader.guarded(file, () -> reader.resolved(file)).root(), "", reader.redactor);
    }

    /** Reads a node's own file for what it gives to a shared configuration. */
    public static NodeValues readOwn(Path file) throws InvalidConfiguration {
        HoconFile reader = new HoconFile(new ArrayList<>());
        return new NodeValues(reader.strictly(file, () -> reader.resolved(file)));
    }

    /**
     * Reads a shared text as one node sees it. The text can include nothing.
     *
     * @param name stands for the text in errors. The paths in the text start at its folder.
     */
    public static Section readShared(Path name, String text, NodeValues node, List<ConfigError> errors)
            throws InvalidConfiguration {
        HoconFile reader = new HoconFile(errors);
        reader.mayInclude = false;
        ConfigObject shared = reader.guarded(name, () -> {
                    Config written = reader.parse(name, text, 0, HoconLinter.Scope.root());
                    Config all = node.addTo(written, new HoconOutline(text).substitutions());
                    if (!all.isResolved()) requireHeapForSubstitutions(name, all);
                    return all.resolve(ConfigResolveOptions.noSystem());
                })
                .root();
        if (shared.get(NodeValues.ROOT) instanceof ConfigObject block) {
            NodeValues.rejectWrittenSecrets(block, "", errors);
        }
        return new Section(node.withNodeKeys(shared), "", reader.redactor);
    }

    /** Checks the syntax of a file and of its includes, and resolves nothing. */
    public static void checkSyntax(Path file) throws InvalidConfiguration {
        HoconFile reader = new HoconFile(new ArrayList<>());
        reader.strictly(file, () -> reader.parse(file, 0, HoconLinter.Scope.root()));
    }

    /**
     * Parses a text that may include nothing. A {@code ${NAME}} that the text does not define stays unresolved.
     */
    public static ConfigObject readWithoutValues(Path name, String text) throws InvalidConfiguration {
        HoconFile reader = new HoconFile(new ArrayList<>());
        reader.mayInclude = false;
        return reader.strictly(name, () -> {
                    Config written = reader.parse(name, text, 0, HoconLinter.Scope.root());
                    if (!written.isResolved()) requireHeapForSubstitutions(name, written);
                    return written.resolve(ConfigResolveOptions.noSystem().setAllowUnresolved(true));
                })
                .root();
    }

    private interface Step {
        Config run() throws InvalidConfiguration;
    }

    private Config resolved(Path file) throws InvalidConfiguration {
        Config written = parse(file, 0, HoconLinter.Scope.root());
        if (!written.isResolved()) requireHeapForSubstitutions(file, written);
        return written.resolve();
    }

    /** As {@link #guarded}, but any error ends the reading. */
    private Config strictly(Path file, Step step) throws InvalidConfiguration {
        Config result = guarded(file, step);
        if (!errors.isEmpty()) throw new InvalidConfiguration(errors);
        return result;
    }

    /** Turns the library's failures into errors that quote no secret. */
    private Config guarded(Path file, Step step) throws InvalidConfiguration {
        try {
            return step.run();
        } catch (ConfigException e) {
            errors.add(errorOf(e, file));
            throw new InvalidConfiguration(errors);
        } catch (StackOverflowError e) {
            throw new InvalidConfiguration(new ConfigError(
                    new SourceLocation(file.toString(), 0), "the file nests too deeply", "Check its brackets."));
        } catch (IncludeFailed e) {
            throw e.cause;
        }
    }

    private static void requireHeapForSubstitutions(Path file, Config written) throws InvalidConfiguration {
        if (SubstitutionSizeEstimator.bytes(written, HeapAllowance.bytes()) <= HeapAllowance.bytes()) return;
        throw new InvalidConfiguration(new ConfigError(
                new SourceLocation(file.toString(), 0),
                "its ${...} substitutions expand to over half of the heap",
                "Look for values that repeat each other, or raise -Xmx in JAVA_OPTS."));
    }

    /** Wraps values that do not come from a file, so that they are read by the same rules. */
    public static Section of(Map<String, String> values, String source, List<ConfigError> errors) {
        return new Section(ConfigValueFactory.fromMap(values, source), "", errors);
    }

    private Config parse(Path file, int depth, HoconLinter.Scope scope) throws InvalidConfiguration {
        return parse(file, TextFile.read(file), depth, scope);
    }

    private Config parse(Path file, String text, int depth, HoconLinter.Scope scope) throws InvalidConfiguration {
        heapBytes += 2L * text.length() + TOKEN_BYTES * HoconLinter.countTokens(text);
        HeapAllowance.require(file, heapBytes);
        HoconLinter.Findings findings = HoconLinter.read(file.toString(), text, scope, redactor);
        redactor.addAll(findings.errors());
        return ConfigFactory.parseString(
                text,
                ConfigParseOptions.defaults()
                        .setSyntax(ConfigSyntax.CONF)
                        .setOriginDescription(file.toString())
                        .setIncluder(new Includer(file, depth + 1, findings.includes())));
    }

    private ConfigError errorOf(ConfigException e, Path file) {
        ConfigOrigin where = e.origin();
        SourceLocation origin = where == null ? new SourceLocation(file.toString(), 0) : Section.originOf(where);
        String message = String.valueOf(e.getMessage());
        if (where != null) message = message.replace(where.description() + ": ", "");
        Matcher unresolved = UNRESOLVED.matcher(message);
        return e instanceof ConfigException.UnresolvedSubstitution && unresolved.find()
                ? redactor.unresolved(origin, unresolved.group(1))
                : SyntaxError.error(origin, message);
    }

    /** Carries a checked exception through the parser. */
    private static final class IncludeFailed extends RuntimeException {
        private static final long serialVersionUID = 1;
        private final InvalidConfiguration cause;

        IncludeFailed(InvalidConfiguration cause) {
            this.cause = cause;
        }
    }

    /** Applies the same checks to included files. HOCON's own includer would ignore a missing file, and fetch a URL. */
    private final class Includer
            implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
        private final Path from;
        private final int depth;
        private final Queue<HoconLinter.Scope> scopes;

        Includer(Path from, int depth, Queue<HoconLinter.Scope> scopes) {
            this.from = from;
            this.depth = depth;
            this.scopes = scopes;
        }

        @Override
        public ConfigIncluder withFallback(ConfigIncluder fallback) {
            return this;
        }

        @Override
        public ConfigObject include(ConfigIncludeContext context, String name) {
            if (!mayInclude) {
                throw refuse(
                        "a shared configuration cannot include a node's files",
                        "Apply it with dataswitch config apply, which joins the included files first.");
            }
            if (depth > MAX_INCLUDE_DEPTH) throw refuse("files include each other in a circle", "Remove an include.");
            if (++includes > MAX_INCLUDES) throw refuse("there are over 10,000 includes", "Join some of the files.");
            try {
                Path file = from.resolveSibling(name);
                ConfigObject included = parse(file, depth, requireNonNullElse(scopes.poll(), HoconLinter.Scope.root()))
                        .root();
                if (included.isEmpty()) redactor.noteEmptyInclude(file);
                return included;
            } catch (InvalidPathException e) {
                throw refuse("an include does not name a file", "Check its path.");
            } catch (InvalidConfiguration e) {
                throw new IncludeFailed(e);
            }
        }

        @Override
        public ConfigObject includeFile(ConfigIncludeContext context, File file) {
            return include(context, file.getPath());
        }

        @Override
        public ConfigObject includeURL(ConfigIncludeContext context, URL url) {
            throw refuse("include url(...) is not supported", "Include a local file.");
        }

        @Override
        public ConfigObject includeResources(ConfigIncludeContext context, String name) {
            throw refuse("include classpath(...) is not supported", "Include a local file.");
        }

        private IncludeFailed refuse(String problem, String cure) {
            return new IncludeFailed(
                    new InvalidConfiguration(new ConfigError(new SourceLocation(from.toString(), 0), problem, cure)));
        }
    }
}
