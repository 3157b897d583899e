package dataswitch.node.http;

import dataswitch.actors.LocationServer;
import dataswitch.actors.location.GrantedInterval;
import dataswitch.actors.location.PositionRecord;
import dataswitch.actors.location.RadioId;
import dataswitch.actors.location.RadioOwnership;
import dataswitch.actors.location.Track;
import dataswitch.config.Principal;
import dataswitch.config.location.FleetSettings;
import dataswitch.node.admin.EndpointView;
import dataswitch.node.admin.Filter;
import dataswitch.node.admin.Json;
import dataswitch.node.admin.TraceFilter;
import dataswitch.node.emergency.Emergencies;
import dataswitch.node.emergency.Emergency;
import dataswitch.node.map.Box;
import dataswitch.node.map.Clusters;
import dataswitch.node.map.Dot;
import dataswitch.node.map.NameSearch;
import dataswitch.node.map.RadioList;
import dataswitch.protocol.Address;
import dataswitch.protocol.Position;
import dataswitch.protocol.location.Fix;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.jspecify.annotations.Nullable;

/** The routes for the radios on the console's map. A point is a latitude followed by a longitude. */
record MapRadioRoutes(LocationServer server, Emergencies emergencies) {
    private static final int MAX_MARKS = 2000;

    private record Estimated(List<Double> at, double uncertaintyM) {}

    /** All that the map tells of one unit. {@code ageS} is the age of the fix, or else of the last report. */
    private record Mark(
            String application,
            String radio,
            @Nullable String name,
            @Nullable List<Double> at,
            long ageS,
            @Nullable Double speedKmh,
            boolean emergency,
            @Nullable String cell,
            List<String> geofences,
            String time,
            String sender,
            long heardS,
            @Nullable Double radiusM,
            boolean coarse,
            @Nullable Estimated estimate,
            @Nullable Long historyS) {}

    private record Marks(List<Mark> radios, long total) {}

    private record Alarm(String id, Dot radio, long ageS, boolean acknowledged) {}

    private record View(
            String time,
            String version,
            List<Dot> radios,
            List<Clusters.Cluster> clusters,
            List<Alarm> emergencies,
            List<Dot> list,
            int total,
            int before,
            @Nullable String next,
            List<List<Double>> bounds) {}

    List<Operation> operations() {
        return List.of(
                Operation.get("/map/view", request -> new Answer(request).view()),
                Operation.get("/map/radio", request -> new Answer(request).radio()),
                Operation.get("/map/radios", request -> new Answer(request).radios()));
    }

    /** One request's answer, which is made with one set of settings and at one time. */
    private final class Answer {
        private final RadioOwnership ownership = server.locations().ownership();
        private final long nowMs = server.locations().nowMs();
        private final ApiRequest request;
        private final Principal principal;
        private final Predicate<String> visible;
        private final List<Emergency> active;
        private final Set<RadioId> inEmergency;

        Answer(ApiRequest request) {
            this.request = request;
            this.principal = request.principal();
            this.visible = LocationRoutes.visibleTo(principal, ownership);
            this.active = emergencies.active().stream()
                    .filter(it -> principal.seesAll() || visible.test(it.application()))
                    .sorted(Comparator.comparing(Emergency::state)
                            .thenComparing(it -> -it.first().timeMs()))
                    .toList();
            this.inEmergency = active.stream().map(Emergency::radioId).collect(Collectors.toSet());
        }

        private Alarm alarm(Emergency emergency) {
            return new Alarm(
                    emergency.id(),
                    dot(emergency),
                    secondsSince(emergency.first().timeMs()),
                    emergency.state() == Emergency.State.ACKNOWLEDGED);
        }

        private Stream<Track> tracks() {
            return server.locations().tracks().of(visible);
        }

        /** A unit in an emergency is in no cluster. It is in the list only if it belongs there anyway. */
        HttpResponse view() {
            request.allowOnly("within", "zoom", "search", "spot", "cursor");
            Box within = box("within");
            Clusters clusters = new Clusters(within, MapRoutes.number(request, "zoom", MapRoutes.MAX_ZOOM));
            RadioList list = new RadioList(request.query().getOrDefault("cursor", ""));
            BiPredicate<Track, Dot> matches = search(request.text("search"));
            boolean hasSpot = !request.text("spot").isEmpty();
            boolean listsAllMatches = !hasSpot && !request.text("search").isEmpty();
            Box listed = hasSpot ? box("spot") : within;
            tracks().forEach(track -> {
                Dot dot = dot(track);
                if (!matches.test(track, dot)) return;
                if (!inEmergency.contains(track.radio())) clusters.add(dot);
                if (listsAllMatches || isIn(listed, dot)) list.add(dot);
            });
            return HttpResponses.json(new View(
                    Json.time(Instant.ofEpochMilli(nowMs)),
                    MapRoutes.versionOf(ownership.settings()),
                    clusters.alone(),
                    clusters.clusters(),
                    active.stream().map(this::alarm).toList(),
                    list.page(),
                    list.total(),
                    list.before(),
                    list.next().orElse(null),
                    list.bounds().corners()));
        }

        HttpResponse radio() {
            request.allowOnly("radio", "application");
            String name = request.text("radio");
            String application = request.text("application");
            if (name.isEmpty()) throw ApiError.badRequest("radio is missing");
            List<Mark> marks = Stream.concat(
                            ownership.settings().gateways().values().stream()
                                    .map(gateway -> gateway.application().name())
                                    .filter(visible),
                            active.stream().map(Emergency::application))
                    .distinct()
                    .filter(it -> application.isEmpty() || application.equals(it))
                    .flatMap(it -> markOf(new RadioId(it, name)).stream())
                    .sorted(Comparator.comparingLong(Mark::heardS))
                    .toList();
            return HttpResponses.json(new Marks(marks, marks.size()));
        }

        /** An emergency may have no track: it came as a status, or has outlived the track in a restart. */
        private Optional<Mark> markOf(RadioId radio) {
            return server.locations()
                    .tracks()
                    .of(radio)
                    .map(this::mark)
                    .or(() -> active.stream()
                            .filter(it -> it.radioId().equals(radio))
                            .findFirst()
                            .map(this::mark));
        }

        /** A radio in an emergency is always in the answer, whatever the filter and the bounds. */
        HttpResponse radios() {
            request.allowOnly("subscriber", "within");
            Box within = box("within");
            BiPredicate<Track, Dot> matches = search(request.text("subscriber"));
            Comparator<Track> byImportance = Comparator.comparing((Track track) -> inEmergency.contains(track.radio()))
                    .thenComparingLong(track -> track.lastReport().receivedMs());
            Queue<Track> shown = new PriorityQueue<>(byImportance);
            AtomicInteger count = new AtomicInteger();
            tracks().forEach(track -> {
                Dot dot = dot(track);
                if (!inEmergency.contains(track.radio()) && !(isIn(within, dot) && matches.test(track, dot))) return;
                shown.add(track);
                if (count.incrementAndGet() > MAX_MARKS) shown.remove();
            });
            return HttpResponses.json(new Marks(
                    shown.stream()
                            .sorted(byImportance.reversed())
                            .map(this::mark)
                            .toList(),
                    count.get()));
        }

        private BiPredicate<Track, Dot> search(String text) {
            if (text.isEmpty()) return (track, dot) -> true;
            TraceFilter senders = new TraceFilter(ownership.settings(), principal, new Filter(text, "", ""));
            NameSearch names = new NameSearch(text);
            return (track, dot) -> names.matches(dot.radio())
                    || (dot.name() != null && names.matches(dot.name()))
                    || senders.wants(track.lastReport().source());
        }

        private Box box(String parameter) {
            String text = request.text(parameter);
            try {
                return text.isEmpty() ? Box.WORLD : Box.parse(text);
            } catch (IllegalArgumentException e) {
                throw ApiError.badRequest(parameter + " " + e.getMessage());
            }
        }

        /** Several units may report through one server. The server's name must not be shown for them. */
        private @Nullable String nameOf(RadioId radio, @Nullable Address sender) {
            return sender != null && sender.subscriber().toString().equals(radio.name())
                    ? EndpointView.of(sender, ownership.settings(), principal).name()
                    : null;
        }

        private Dot dot(Emergency emergency) {
            Emergency.LastFix fix = emergency.position();
            return new Dot(
                    emergency.application(),
                    emergency.radio(),
                    nameOf(emergency.radioId(), emergency.last().address()),
                    fix == null ? null : Dot.point(new Position(fix.latitude(), fix.longitude())),
                    fix == null ? null : secondsSince(fix.timeMs()),
                    false);
        }

        private Mark mark(Emergency emergency) {
            Dot dot = dot(emergency);
            Emergency.LastFix fix = emergency.position();
            long timeMs = fix == null ? emergency.last().timeMs() : fix.timeMs();
            Address sender = emergency.last().address();
            return new Mark(
                    dot.application(),
                    dot.radio(),
                    dot.name(),
                    dot.at(),
                    secondsSince(timeMs),
                    null,
                    true,
                    null,
                    List.of(),
                    Json.time(Instant.ofEpochMilli(timeMs)),
                    sender == null ? dot.radio() : sender.subscriber().toString(),
                    secondsSince(emergency.last().timeMs()),
                    fix == null ? null : fix.radiusM(),
                    false,
                    null,
                    historyS(dot));
        }

        private @Nullable Long historyS(Dot dot) {
            return ownership
                    .of(dot.application())
                    .flatMap(FleetSettings::history)
                    .map(Duration::toSeconds)
                    .orElse(null);
        }

        private Dot dot(Track track) {
            return new Dot(
                    track.radio().application(),
                    track.radio().name(),
                    nameOf(track.radio(), track.lastReport().source()),
                    track.position().map(Dot::point).orElse(null),
                    track.lastFix().map(fix -> secondsSince(fix.timeMs())).orElse(null),
                    track.lastFix().filter(PositionRecord::coarse).isPresent());
        }

        private Mark mark(Track track) {
            Dot dot = dot(track);
            PositionRecord last = track.lastFix().orElse(track.lastReport());
            Address source = track.lastReport().source();
            return new Mark(
                    dot.application(),
                    dot.radio(),
                    dot.name(),
                    dot.at(),
                    secondsSince(last.timeMs()),
                    whole(last.fix(), Fix::speedKmh),
                    inEmergency.contains(track.radio()),
                    server.air().grant(source).map(GrantedInterval::cell).orElse(null),
                    PositionView.geofences(track, principal, ownership),
                    Json.time(last.time()),
                    source.subscriber().toString(),
                    secondsSince(track.lastReport().receivedMs()),
                    whole(last.fix(), Fix::radiusM),
                    dot.coarse(),
                    server.air()
                            .estimate(track)
                            .map(it -> new Estimated(Dot.point(it.position()), Math.ceil(it.uncertaintyM())))
                            .orElse(null),
                    historyS(dot));
        }

        private long secondsSince(long timeMs) {
            return Math.max(0, nowMs - timeMs) / 1000;
        }
    }

    private static boolean isIn(Box box, Dot dot) {
        return dot.at() != null && box.contains(dot.at());
    }

    private static @Nullable Double whole(Optional<Fix> fix, Function<Fix, OptionalDouble> field) {
        return fix.map(field)
                .filter(OptionalDouble::isPresent)
                .map(value -> Math.rint(value.getAsDouble()))
                .orElse(null);
    }
}
