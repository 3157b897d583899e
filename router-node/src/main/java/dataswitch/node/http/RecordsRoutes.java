package dataswitch.node.http;

import static java.util.Objects.requireNonNullElse;

import dataswitch.actors.journal.CopyState;
import dataswitch.node.admin.ClusterAdminService;
import dataswitch.node.admin.JournalFilter;
import dataswitch.node.admin.JournalSearch;
import dataswitch.node.admin.JournalView;
import dataswitch.node.admin.SubscriberErasure;
import dataswitch.node.admin.SubscriberSearch;
import dataswitch.node.admin.TraceFilter;
import dataswitch.node.admin.UsageReport;
import dataswitch.node.admin.UsageView;
import dataswitch.node.emergency.Emergencies;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TelegramId;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.pekko.http.javadsl.model.HttpHeader;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.StatusCodes;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;
import org.jspecify.annotations.Nullable;

/** The routes of the journal and of usage. */
record RecordsRoutes(ClusterAdminService cluster, Emergencies emergencies) {
    private static final int MAX_ENTRIES = 10_000;
    private static final int MAX_USAGE_ROWS = 100_000;
    private static final String UNIT = "unit";

    /** Ids hold nanoseconds, which end in the year 2262. */
    private static final Instant LATEST = Instant.parse("2200-01-01T00:00:00Z");

    /** The values of {@code bodies}. */
    private enum Bodies {
        ON,
        OFF
    }

    List<Operation> operations() {
        return List.of(
                Operation.get("/journal", this::journal),
                Operation.admin(
                        "DELETE",
                        "/journal/{service}/{subscriber}",
                        request -> CompletableFuture.completedStage(erase(request))),
                Operation.get("/usage", this::usage));
    }

    private HttpResponse journal(ApiRequest request) {
        request.allowOnly(
                "subscriber",
                "id",
                "gateway",
                "application",
                "state",
                "reason",
                "since",
                "until",
                "bodies",
                "limit",
                "cursor",
                "format");
        boolean csv = request.wantsCsv();
        TelegramId id = optional(
                request, "id", TelegramId::parse, "id must be a telegram's id, which has 26 letters and digits");
        JournalFilter filter = filterOf(request, id);
        JournalSearch.Page page = new JournalSearch.Page(
                id,
                optional(request, "cursor", JournalSearch::placeOf, "cursor must be the next of an earlier answer"),
                request.limit(csv ? MAX_ENTRIES : 100, MAX_ENTRIES),
                wantsBodies(request));
        TraceFilter prepared = new TraceFilter(cluster.settings(), request.principal(), filter.filter());

        if (cluster.settings().journal().keep().isEmpty()) throw ApiError.notFound("the journal is off");
        JournalView view = new JournalSearch(cluster, filter, prepared, page).run();
        if (view.entries().isEmpty() && page.after() == null) {
            // Only now, because a header that never routed may name anything.
            requireUnderstood(prepared.subscribers());
            if (view.next() == null && request.principal().seesAll()) requireKnown(filter.application());
        }
        long bodies =
                view.entries().stream().filter(entry -> entry.body() != null).count();
        if (bodies > 0 || request.text("bodies").equalsIgnoreCase("on")) {
            String action = "search the journal for " + new TreeMap<>(request.query());
            request.audit(cluster.audit(), action, bodies + " bodies shown", List.of());
        }
        return csv
                ? withNotes(
                        HttpResponses.csv(
                                "journal",
                                RecordsCsv.JOURNAL_HEADER,
                                view.entries().stream().map(RecordsCsv::line)),
                        view.next(),
                        view.warnings())
                : HttpResponses.json(view);
    }

    private static void requireUnderstood(SubscriberSearch subscribers) {
        if (!subscribers.text().isEmpty() && !subscribers.isUnderstood()) {
            throw ApiError.badRequest("\"" + subscribers.text()
                    + "\" is no address or pattern on any service, and no name or @group in the directory");
        }
    }

    private static boolean wantsBodies(ApiRequest request) {
        Optional<Bodies> asked = request.choice("bodies", Bodies.class);
        if (asked.equals(Optional.of(Bodies.ON)) && !request.principal().bodies()) {
            throw new ApiError(StatusCodes.FORBIDDEN, "this token may not see bodies");
        }
        return request.principal().bodies() && asked.orElse(Bodies.ON) == Bodies.ON;
    }

    private JournalFilter filterOf(ApiRequest request, @Nullable TelegramId id) {
        long sinceNs = epochNs(request, "since", Instant.EPOCH);
        long untilNs = epochNs(request, "until", LATEST);
        if (sinceNs > untilNs) throw ApiError.badRequest("since is later than until");
        return new JournalFilter(
                request.principal(),
                request.filter(cluster.settings()),
                request.text("application"),
                request.choice("state", CopyState.class).orElse(null),
                id == null ? sinceNs : Math.max(sinceNs, id.epochNs()),
                id == null ? untilNs : Math.min(untilNs, id.epochNs()));
    }

    private long epochNs(ApiRequest request, String name, Instant otherwise) {
        Instant time = requireNonNullElse(
                optional(
                        request,
                        name,
                        text -> SearchTime.parse(text, cluster.clock().instant(), ZoneOffset.UTC),
                        name + " is not a time. " + SearchTime.HELP),
                otherwise);
        return time.isBefore(Instant.EPOCH)
                ? 0
                : Instant.EPOCH.until(time.isAfter(LATEST) ? LATEST : time, ChronoUnit.NANOS);
    }

    private static <T> @Nullable T optional(
            ApiRequest request, String name, Function<String, Optional<T>> parser, String fault) {
        String text = request.query().getOrDefault(name, "").strip();
        return text.isEmpty() ? null : parser.apply(text).orElseThrow(() -> ApiError.badRequest(fault));
    }

    /** CSV has no room for the next page's cursor, or for what the answer lacks. */
    private static HttpResponse withNotes(HttpResponse csv, @Nullable String next, List<String> warnings) {
        List<HttpHeader> headers = new ArrayList<>();
        if (next != null) headers.add(RawHeader.create("Dataswitch-Next", next));
        warnings.stream().limit(10).forEach(warning -> headers.add(RawHeader.create("Dataswitch-Warning", warning)));
        return csv.addHeaders(headers);
    }

    private HttpResponse usage(ApiRequest request) {
        request.allowOnly("month", "by", "application", "subscriber", "limit", "cursor", "format");
        boolean csv = request.wantsCsv();
        YearMonth month = requireNonNullElse(
                optional(
                        request,
                        "month",
                        text -> Optional.of(text)
                                .filter(it -> it.matches("\\d{4}-(0[1-9]|1[0-2])"))
                                .map(YearMonth::parse),
                        "month must be like 2026-12"),
                YearMonth.from(cluster.clock()
                        .instant()
                        .atZone(cluster.settings().usage().zone())));
        UsageView.By by = request.choice("by", UsageView.By.class).orElse(UsageView.By.GATEWAY);
        String application = request.text("application");
        if (application.indexOf('\0') >= 0
                || (!application.isEmpty() && !request.principal().sees(application))) {
            throw ApiError.notFound("there is no such application");
        }
        String subscriber = request.text("subscriber");
        if (!subscriber.isEmpty() && by != UsageView.By.SUBSCRIBER) {
            throw ApiError.badRequest("subscriber needs by=subscriber");
        }
        if (subscriber.indexOf('\0') >= 0) throw ApiError.badRequest("no subscriber has such a name");
        UsageView view = new UsageReport(
                        cluster,
                        new UsageReport.Request(
                                request.principal(),
                                requireNonNullElse(request.principal().application(), application),
                                subscriber,
                                month,
                                by,
                                optional(
                                        request,
                                        "cursor",
                                        text -> UsageReport.placeOf(text, month)
                                                .filter(key -> by == UsageView.By.SUBSCRIBER),
                                        "cursor must be the next of an earlier answer"),
                                request.limit(MAX_USAGE_ROWS, MAX_USAGE_ROWS)))
                .run();
        if (view.usage().isEmpty()) requireKnown(application);
        return csv
                ? withNotes(
                        HttpResponses.csv(
                                "usage-" + month,
                                RecordsCsv.usageHeader(by),
                                view.usage().stream().map(row -> RecordsCsv.line(view.month(), by, row))),
                        view.next(),
                        view.warnings())
                : HttpResponses.json(view);
    }

    /** For an empty answer. An application that has since been removed can still be asked for, if it has records. */
    private void requireKnown(String application) {
        if (!application.isEmpty()
                && cluster.settings().gateways().values().stream()
                        .noneMatch(gateway -> gateway.application().name().equals(application))) {
            throw ApiError.notFound("there is no application " + application + ", and no record of it");
        }
    }

    private HttpResponse erase(ApiRequest request) {
        request.allowOnly();
        String service = request.variable("service").toLowerCase(Locale.ROOT);
        String name = request.variable("subscriber");
        if (name.indexOf('\0') >= 0) throw ApiError.badRequest("no subscriber has such a name");
        Subscriber subscriber = service.equals(UNIT) ? null : subscriberOf(service, name);
        String unit = subscriber == null ? name : subscriber.toString();
        SubscriberErasure erased = SubscriberErasure.run(cluster, subscriber, unit);
        if (!emergencies.erase(unit)) {
            erased = erased.unconfirmedBy(cluster.settings().node().name());
        }
        String outcome = erased.erasedEntries() + " entries erased";
        request.audit(cluster.audit(), "erase " + service + " " + unit, outcome, erased.silentNodes());
        return HttpResponses.json(erased);
    }

    /** A gateway reads the address if there is one, since only it knows the country of a number like 083... */
    private Subscriber subscriberOf(String serviceName, String address) {
        Service service = Stream.of(Service.values())
                .filter(known -> known.toString().equals(serviceName))
                .findAny()
                .orElseThrow(() -> ApiError.badRequest(
                        "the service must be one of " + List.of(Service.values()) + ", or " + UNIT));
        Bytes text = Bytes.utf8(address);
        return cluster.settings().gateways().values().stream()
                .filter(gateway -> gateway.service() == service)
                .flatMap(gateway -> Stream.ofNullable(gateway.transport().subscriber(text)))
                .findFirst()
                .or(() -> Optional.ofNullable(service.subscriber(text)))
                .orElseThrow(() -> ApiError.badRequest("that is not an address on " + service));
    }
}
