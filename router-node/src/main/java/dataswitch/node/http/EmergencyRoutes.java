package dataswitch.node.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.DeserializationFeature;
import dataswitch.actors.location.LocationService;
import dataswitch.config.Principal;
import dataswitch.node.admin.ClusterAdminService;
import dataswitch.node.admin.Json;
import dataswitch.node.admin.TraceFilter;
import dataswitch.node.emergency.Emergencies;
import dataswitch.node.emergency.Emergency;
import dataswitch.node.emergency.EmergencyView;
import dataswitch.protocol.Bytes;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.StatusCodes;
import org.jspecify.annotations.Nullable;

/** The routes that list, acknowledge and close emergencies. */
record EmergencyRoutes(Emergencies emergencies, ClusterAdminService cluster, LocationService locations) {
    private static final int USUAL_LIMIT = 100;
    private static final int MAX_LIMIT = 1000;
    private static final int MAX_NOTE_CHARACTERS = 500;
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}]");
    private static final Pattern CURSOR = Pattern.compile("([0-2])\\.(\\d{1,18})\\.([\\w-]+)");

    private enum Selection {
        ACTIVE,
        CLOSED,
        ALL
    }

    private record Body(@Nullable String note) {}

    /** A place in the list: open, acknowledged and then closed emergencies, and the newest of each first. */
    private record Cursor(int rank, long timeMs, String id) {
        static final Comparator<Cursor> ORDER = Comparator.comparingInt(Cursor::rank)
                .thenComparing(Comparator.comparingLong(Cursor::timeMs)
                        .thenComparing(Cursor::id)
                        .reversed());

        static Cursor of(Emergency emergency) {
            Emergency.Step closed = emergency.closed();
            if (closed != null) return new Cursor(2, closed.timeMs(), emergency.id());
            return new Cursor(
                    emergency.acknowledged() == null ? 0 : 1, emergency.first().timeMs(), emergency.id());
        }

        static Cursor parse(String text) {
            if (text.isEmpty()) return new Cursor(-1, 0, "");
            Matcher parts = CURSOR.matcher(text);
            if (!parts.matches()) throw ApiError.badRequest("cursor must be the next of an earlier page");
            return new Cursor(Integer.parseInt(parts.group(1)), Long.parseLong(parts.group(2)), parts.group(3));
        }

        String text() {
            return rank + "." + timeMs + "." + id;
        }
    }

    List<Operation> operations() {
        return List.of(
                Operation.get("/emergencies", this::list),
                Operation.operator(
                        "POST",
                        "/emergencies/{id}/acknowledge",
                        request -> advance(request, Emergency.State.ACKNOWLEDGED)),
                Operation.operator(
                        "POST", "/emergencies/{id}/close", request -> advance(request, Emergency.State.CLOSED)));
    }

    private HttpResponse list(ApiRequest request) {
        request.allowOnly("state", "subscriber", "limit", "cursor");
        Selection selection = request.choice("state", Selection.class).orElse(Selection.ACTIVE);
        int limit = request.limit(USUAL_LIMIT, MAX_LIMIT);
        Cursor after = Cursor.parse(request.text("cursor"));
        Predicate<String> visible = visibleTo(request.principal());
        List<Emergency> active = emergencies.active().stream()
                .filter(it -> visible.test(it.application()))
                .toList();
        List<Emergency> found = Stream.concat(
                        selection == Selection.CLOSED ? Stream.empty() : active.stream(),
                        selection == Selection.ACTIVE ? Stream.empty() : emergencies.closed().stream())
                .filter(it -> visible.test(it.application()) && Cursor.ORDER.compare(Cursor.of(it), after) > 0)
                .filter(searchOf(request))
                .sorted(Comparator.comparing(Cursor::of, Cursor.ORDER))
                .toList();
        long open =
                active.stream().filter(it -> it.state() == Emergency.State.OPEN).count();
        return HttpResponses.json(new EmergencyView.Listing(
                Json.time(cluster.clock().instant()),
                found.stream()
                        .limit(limit)
                        .map(it -> EmergencyView.of(it, request.principal(), cluster.operations()))
                        .toList(),
                open,
                active.size() - open,
                found.size() > limit ? Cursor.of(found.get(limit - 1)).text() : null,
                emergencies.silentNodes(),
                emergencies.warnings(visible)));
    }

    /** An admin also sees the emergencies of an application that a reload has removed, so as to close them. */
    private Predicate<String> visibleTo(Principal user) {
        return user.seesAll() ? application -> true : LocationRoutes.visibleTo(user, locations.ownership());
    }

    private Predicate<Emergency> searchOf(ApiRequest request) {
        String wanted = request.text("subscriber");
        if (wanted.isEmpty()) return emergency -> true;
        TraceFilter filter = new TraceFilter(cluster.settings(), request.principal(), request.filter());
        return emergency -> emergency.radio().equalsIgnoreCase(wanted)
                || Stream.of(emergency.first(), emergency.last())
                        .flatMap(report -> Stream.ofNullable(report.address()))
                        .anyMatch(filter::wants);
    }

    private EmergencyView advance(ApiRequest request, Emergency.State wanted) {
        Principal user = request.principal();
        String note = noteOf(request.body());
        Emergency emergency = emergencies
                .findLatest(request.variable("id").toUpperCase(Locale.ROOT))
                .filter(found -> visibleTo(user).test(found.application()))
                .orElseThrow(() -> ApiError.notFound("there is no such emergency"));
        if (!user.sees(emergency.application())) {
            throw new ApiError(
                    StatusCodes.FORBIDDEN,
                    "only an operator of application " + emergency.application() + ", or an admin, may do this");
        }
        try {
            return EmergencyView.of(
                    emergencies.advance(emergency, wanted, user.name(), request.from(), note),
                    user,
                    cluster.operations());
        } catch (Emergencies.WrongState refused) {
            throw new ApiError(StatusCodes.CONFLICT, String.valueOf(refused.getMessage()));
        }
    }

    private static String noteOf(Bytes body) {
        if (body.text(UTF_8).isBlank()) return "";
        String note;
        try {
            Body read = Json.MAPPER
                    .readerFor(Body.class)
                    .with(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                    .readValue(body.toArray());
            note = read == null ? "" : requireNonNullElse(read.note, "").strip();
        } catch (IOException e) {
            throw ApiError.badRequest("the body must be empty, or JSON like {\"note\": \"unit 12 is on its way\"}");
        }
        if (note.length() > MAX_NOTE_CHARACTERS || CONTROL.matcher(note).find()) {
            throw ApiError.badRequest("the note must be one line of at most " + MAX_NOTE_CHARACTERS + " characters");
        }
        return note;
    }
}
