package dataswitch.node.http;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.DeserializationFeature;
import dataswitch.config.Principal;
import dataswitch.config.directory.DirectoryReader;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.hocon.TextFile;
import dataswitch.config.shared.SharedConfig;
import dataswitch.node.admin.Json;
import dataswitch.node.shared.ChangeRefused;
import dataswitch.node.shared.ConfigService;
import dataswitch.node.shared.Version;
import dataswitch.protocol.Bytes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.zip.GZIPInputStream;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.StatusCodes;
import org.jspecify.annotations.Nullable;

/** The routes of the shared configuration. */
record ConfigRoutes(ConfigService config) {
    static final int MAX_BODY_BYTES = 7 << 20;
    private static final int MAX_REASON_LENGTH = 500;

    /** The body of a change. {@code files} are in base64, and {@code to} is for a rollback. */
    private record Change(
            @Nullable String text,
            @Nullable String name,
            @Nullable Map<String, String> files,
            @Nullable Integer to,
            @Nullable Integer base,
            @Nullable String reason,
            boolean dryRun) {}

    private record VersionView(int version, String time, String who, String reason) {
        static VersionView of(Version version) {
            return new VersionView(
                    version.number(),
                    Json.time(Instant.ofEpochMilli(version.atMs())),
                    version.author(),
                    version.reason());
        }
    }

    private record Content(int version, String text, Map<String, String> files, List<String> ownDirectories) {}

    private record History(List<VersionView> versions, List<ConfigService.NodeVersion> nodes) {}

    private record Difference(int from, int to, List<String> changes) {}

    private record Refused(String error, List<ChangeRefused.Fault> faults) {}

    private interface Action {
        HttpResponse on(ApiRequest request) throws ChangeRefused, IOException;
    }

    List<Operation> operations() {
        return List.of(
                Operation.admin("GET", "/config", answering(this::show)),
                Operation.admin("POST", "/config", answering(this::apply)),
                Operation.admin("GET", "/config/history", answering(this::history)),
                Operation.admin("GET", "/config/diff", answering(this::diff)),
                Operation.admin("POST", "/config/rollback", answering(this::rollBack)),
                new Operation("GET", "/directory/{application}", false, answering(this::ownSheet)),
                new Operation("PUT", "/directory/{application}", false, answering(this::setOwnSheet)));
    }

    /** Whether the operation takes whole files. */
    static boolean takesFiles(Operation operation) {
        return !operation.method().equals("GET")
                && (operation.path().equals("/config") || operation.path().startsWith("/directory/"));
    }

    private static Function<ApiRequest, CompletionStage<HttpResponse>> answering(Action action) {
        return request -> {
            try {
                return CompletableFuture.completedStage(action.on(request));
            } catch (IOException e) {
                throw new ApiError(StatusCodes.SERVICE_UNAVAILABLE, String.valueOf(e.getMessage()));
            } catch (ChangeRefused e) {
                if (e.kind() == ChangeRefused.Kind.FAULTS) {
                    return CompletableFuture.completedStage(
                            HttpResponses.json(new Refused(String.valueOf(e.getMessage()), e.faults()))
                                    .withStatus(422));
                }
                throw new ApiError(
                        e.kind() == ChangeRefused.Kind.CONFLICT ? StatusCodes.CONFLICT : StatusCodes.NOT_FOUND,
                        String.valueOf(e.getMessage()));
            }
        };
    }

    private HttpResponse show(ApiRequest request) throws ChangeRefused, IOException {
        request.allowOnly("version");
        OptionalInt number = numberOf(request, "version");
        ConfigService.Shown shown = number.isPresent() ? config.show(number.getAsInt()) : config.current();
        Map<String, String> files = new TreeMap<>();
        shown.content()
                .files()
                .forEach((name, bytes) -> files.put(name, Base64.getEncoder().encodeToString(bytes.toArray())));
        return HttpResponses.json(new Content(
                shown.version().number(),
                shown.content().text(),
                files,
                List.copyOf(shown.content().ownSheets().keySet())));
    }

    private HttpResponse history(ApiRequest request) throws ChangeRefused, IOException {
        request.allowOnly();
        return HttpResponses.json(
                new History(config.history().stream().map(VersionView::of).toList(), config.nodes()));
    }

    private HttpResponse diff(ApiRequest request) throws ChangeRefused, IOException {
        request.allowOnly("from", "to");
        int to = numberOf(request, "to").orElse(config.current().version().number());
        int from = numberOf(request, "from").orElse(Math.max(1, to - 1));
        return HttpResponses.json(new Difference(from, to, config.differences(from, to)));
    }

    private HttpResponse apply(ApiRequest request) throws ChangeRefused, IOException {
        Change change = changeOf(request);
        if (change.text == null) throw ApiError.badRequest("text is missing");
        String name = requireNonNullElse(change.name, "text");
        Map<String, Bytes> files = new HashMap<>();
        try {
            Path place = Path.of(name);
            requireNonNullElse(change.files, Map.<String, String>of())
                    .forEach((file, base64) -> files.put(
                            Path.of(file).toString(),
                            Bytes.wrap(Base64.getDecoder().decode(String.valueOf(base64)))));
            String text = TextFile.decode(place, Bytes.utf8(change.text));
            return audited(
                    request,
                    "config apply",
                    change.dryRun,
                    () -> config.apply(name, text, files, orderOf(request, change)));
        } catch (IllegalArgumentException | InvalidConfiguration e) {
            throw ApiError.badRequest("text must be text, name a file's name, and files base64 by their names");
        }
    }

    private HttpResponse rollBack(ApiRequest request) throws ChangeRefused, IOException {
        Change change = changeOf(request);
        return audited(
                request,
                "config rollback",
                change.dryRun,
                () -> config.rollBack(optional(change.to), orderOf(request, change)));
    }

    private HttpResponse ownSheet(ApiRequest request) throws ChangeRefused, IOException {
        String application = applicationOf(request);
        Bytes sheet = config.current().content().ownSheets().get(application);
        if (sheet == null) throw ApiError.notFound("this application has no directory of its own");
        return HttpResponse.create().withEntity(ContentTypes.parse("text/csv"), sheet.toArray());
    }

    /** An agency is told only of the faults in its own sheet, since the others may name what it must not see. */
    private HttpResponse setOwnSheet(ApiRequest request) throws ChangeRefused, IOException {
        String application = applicationOf(request);
        request.allowOnly();
        ConfigService.Order order = new ConfigService.Order(request.principal().name(), "", OptionalInt.empty(), false);
        try {
            return audited(
                    request,
                    "replace the own directory of " + application,
                    false,
                    () -> config.setOwnSheet(application, unzipped(request.body()), order));
        } catch (ChangeRefused e) {
            if (request.principal().seesAll() || e.kind() != ChangeRefused.Kind.FAULTS) throw e;
            List<ChangeRefused.Fault> own = e.faults().stream()
                    .filter(fault -> fault.file().equals(DirectoryReader.nameOfOwnSheet(application)))
                    .toList();
            return HttpResponses.json(new Refused(
                            own.isEmpty()
                                    ? "the sheet does not fit the carrier's settings, which may need one of its groups"
                                    : String.valueOf(e.getMessage()),
                            own))
                    .withStatus(422);
        }
    }

    private String applicationOf(ApiRequest request) {
        String application = request.variable("application");
        if (request.principal().role() == Principal.Role.VIEWER) {
            throw new ApiError(StatusCodes.FORBIDDEN, "this takes a token with role = operator or admin");
        }
        if (!request.principal().sees(application)
                || !config.cluster().settings().locations().fleets().containsKey(application)) {
            throw ApiError.notFound("there is no such application");
        }
        return application;
    }

    private interface Changing {
        ConfigService.Outcome run() throws ChangeRefused, IOException;
    }

    private HttpResponse audited(ApiRequest request, String action, boolean isDryRun, Changing change)
            throws ChangeRefused, IOException {
        try {
            ConfigService.Outcome outcome = change.run();
            if (outcome.applied()) {
                request.audit(
                        config.cluster().audit(),
                        action,
                        "version " + outcome.version() + ": "
                                + outcome.changes().stream().limit(20).collect(joining("; ")),
                        List.of());
            }
            return HttpResponses.json(outcome);
        } catch (ChangeRefused e) {
            if (!isDryRun) request.audit(config.cluster().audit(), action, "refused: " + e.getMessage(), List.of());
            throw e;
        }
    }

    private static Change changeOf(ApiRequest request) {
        request.allowOnly();
        try {
            // A misspelt dry_run must not make the change.
            Change change = Json.MAPPER
                    .readerFor(Change.class)
                    .with(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                    .readValue(
                            request.body().isEmpty()
                                    ? Bytes.utf8("{}").toArray()
                                    : unzipped(request.body()).toArray());
            if (change != null) return change;
        } catch (IOException e) {
            // Jackson's message would quote the body.
        }
        throw ApiError.badRequest(
                "the body must be a JSON object with no other fields than text, name, files, to, base, reason"
                        + " and dry_run");
    }

    /** A large directory fits in a request only with gzip. */
    private static Bytes unzipped(Bytes body) {
        if (body.size() < 2 || body.number(0, 2) != 0x1F8B) return body;
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(body.toArray()))) {
            int most =
                    (int) Math.min(SharedConfig.MAX_BYTES, Runtime.getRuntime().maxMemory() / 32);
            byte[] whole = in.readNBytes(most + 1);
            if (whole.length > most) throw ApiError.badRequest("the body unpacks to over " + (most >> 20) + " MiB");
            return Bytes.wrap(whole);
        } catch (IOException e) {
            throw ApiError.badRequest("the body's gzip is damaged");
        }
    }

    private static ConfigService.Order orderOf(ApiRequest request, Change change) {
        String reason = requireNonNullElse(change.reason, "")
                .replaceAll("\\p{Cntrl}", " ")
                .strip();
        if (reason.length() > MAX_REASON_LENGTH) {
            throw ApiError.badRequest("reason has at most " + MAX_REASON_LENGTH + " characters");
        }
        return new ConfigService.Order(request.principal().name(), reason, optional(change.base), change.dryRun);
    }

    private static OptionalInt optional(@Nullable Integer number) {
        return number == null ? OptionalInt.empty() : OptionalInt.of(number);
    }

    private static OptionalInt numberOf(ApiRequest request, String name) {
        String text = request.text(name);
        if (!text.matches("\\d{0,9}")) throw ApiError.badRequest(name + " must be a version's number");
        return text.isEmpty() ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(text));
    }
}
