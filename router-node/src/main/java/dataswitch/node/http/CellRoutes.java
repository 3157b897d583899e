package dataswitch.node.http;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.actors.LocationServer;
import dataswitch.actors.air.RadioDemand;
import dataswitch.actors.location.GrantedInterval;
import dataswitch.actors.location.LocationEvent;
import dataswitch.config.Principal;
import dataswitch.config.SwitchSettings;
import dataswitch.node.admin.EndpointView;
import dataswitch.node.admin.Json;
import dataswitch.protocol.Address;
import dataswitch.protocol.Words;
import dataswitch.protocol.air.ControlChannel;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The loads, grants and quality of the cells. A caller who sees one application gets that application's part of each
 * cell and the cell's condition, but no totals.
 */
record CellRoutes(LocationServer server) {
    private static final int CURVE_END = 40;

    /**
     * One application's part of a cell. The rates are in reports a second, and count only requests for an interval. The
     * rate that an accuracy costs depends on the radios' speeds, which only the cell's scheduler knows.
     */
    private record Share(
            String application,
            int priority,
            int radios,
            double wanted,
            double granted,
            @Nullable Accuracy accuracy,
            @Nullable QualityView quality) {}

    /** The radios of which an application wants an accuracy. The means leave out a radio without such a distance. */
    private record Accuracy(
            int radios, long wantedM, @Nullable Long grantedM) {}

    /** One application's request for one radio, and that radio's grant. */
    private record Demand(RadioDemand.Request request, Optional<GrantedInterval> grant) {
        double wantedRate() {
            return request.intervalS() == 0 ? 0 : 1.0 / request.intervalS();
        }

        double grantedRate() {
            int grantedS = grant.map(GrantedInterval::grantedS).orElse(0);
            return grantedS == 0 ? 0 : Math.min(1.0 / grantedS, wantedRate());
        }

        Optional<Integer> grantedM() {
            return grant.flatMap(GrantedInterval::distanceM).map(metres -> Math.max(metres, request.accuracyM()));
        }
    }

    private record Channel(double success, double offered, double limit, boolean braking) {
        static Channel of(LocationEvent.ChannelState state) {
            return new Channel(
                    rounded(state.success()), rounded(state.offered()), rounded(state.limit()), state.braking());
        }
    }

    private record Radio(
            String radio,
            int gateway,
            @Nullable String name,
            int wantedIntervalS,
            int grantedIntervalS,
            int wantedDistanceM,
            int grantedDistanceM,
            String distanceSupport,
            boolean told,
            boolean tooOften,
            List<String> askedBy) {}

    private record Cell(
            String name,
            String condition,
            boolean dryRun,
            double budget,
            BigDecimal wanted,
            BigDecimal granted,
            @Nullable BigDecimal seen,
            @Nullable BigDecimal other,
            @Nullable Channel channel,
            List<Share> applications,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            List<Radio> radios) {}

    private record Curve(double safeOffered, List<Double> offered, List<Double> throughput) {}

    List<Operation> operations() {
        return List.of(
                Operation.get(
                        "/cells",
                        request -> HttpResponses.json(Json.MAPPER.<JsonNode>valueToTree(
                                cells(request.principal(), name -> true, false).toList()))),
                Operation.get(
                        "/cells/{name}",
                        request -> HttpResponses.json(cells(request.principal(), request.variable("name")::equals, true)
                                .findAny()
                                .orElseThrow(() -> ApiError.notFound("there is no such cell")))),
                Operation.get("/control-channel", request -> HttpResponses.json(curve())));
    }

    private static Curve curve() {
        List<Double> offered = IntStream.rangeClosed(0, 4 * CURVE_END)
                .mapToObj(quarter -> quarter / 4.0)
                .toList();
        return new Curve(
                ControlChannel.SAFE_OFFERED_RATE,
                offered,
                offered.stream()
                        .map(rate -> rounded(ControlChannel.SHORT_REPORTS.throughput(rate)))
                        .toList());
    }

    private Stream<Cell> cells(Principal principal, Predicate<String> chosen, boolean withRadios) {
        return server.air().states().stream()
                .filter(state -> chosen.test(state.cell().name()))
                .flatMap(state -> {
                    String name = state.cell().name();
                    Map<Address, RadioDemand> demands = server.air().demandsIn(name);
                    List<Share> shares = shares(name, demands, principal);
                    if (!principal.seesAll() && shares.isEmpty()) return Stream.empty();
                    LocationEvent.CellLoad load = state.load();
                    boolean all = principal.seesAll();
                    return Stream.of(new Cell(
                            name,
                            Words.of(CellCondition.of(state.cell(), load, state.channel())),
                            state.cell().dryRun(),
                            state.cell().budget(),
                            PositionView.rounded(all ? load.wanted() : shares.get(0).wanted, 3),
                            PositionView.rounded(all ? load.granted() : shares.get(0).granted, 3),
                            all ? PositionView.rounded(load.seen(), 3) : null,
                            all ? PositionView.rounded(load.other(), 3) : null,
                            all ? Channel.of(state.channel()) : null,
                            shares,
                            withRadios ? radios(name, demands, principal) : null));
                });
    }

    /** A radio that two applications track counts for both, because one report serves both. */
    private List<Share> shares(String cell, Map<Address, RadioDemand> demands, Principal principal) {
        Map<String, List<Demand>> byApplication = new TreeMap<>();
        demands.forEach((radio, demand) -> demand.requests().stream()
                .filter(request -> principal.sees(request.application()))
                .forEach(request -> byApplication
                        .computeIfAbsent(request.application(), key -> new ArrayList<>())
                        .add(new Demand(request, server.air().grant(radio)))));
        return byApplication.values().stream()
                .map(own -> share(cell, own, principal))
                .toList();
    }

    private Share share(String cell, List<Demand> demands, Principal principal) {
        RadioDemand.Request first = demands.get(0).request;
        SwitchSettings settings = server.locations().ownership().settings();
        return new Share(
                first.application(),
                first.share().priority(),
                demands.size(),
                rounded(demands.stream().mapToDouble(Demand::wantedRate).sum()),
                rounded(demands.stream().mapToDouble(Demand::grantedRate).sum()),
                accuracy(demands.stream()
                        .filter(it -> it.request.accuracyM() > 0)
                        .toList()),
                server.air()
                        .qualityOf(cell, first.application())
                        .map(quality -> QualityView.of(quality, settings, principal))
                        .orElse(null));
    }

    private static @Nullable Accuracy accuracy(List<Demand> demands) {
        if (demands.isEmpty()) return null;
        double wantedM = demands.stream()
                .mapToInt(it -> it.request.accuracyM())
                .average()
                .orElseThrow();
        OptionalDouble grantedM = demands.stream()
                .flatMap(it -> it.grantedM().stream())
                .mapToInt(Integer::intValue)
                .average();
        return new Accuracy(
                demands.size(),
                Math.round(wantedM),
                grantedM.isPresent() ? Long.valueOf(Math.round(grantedM.getAsDouble())) : null);
    }

    private List<Radio> radios(String cell, Map<Address, RadioDemand> demands, Principal principal) {
        SwitchSettings settings = server.locations().ownership().settings();
        return server.air().grants().stream()
                .filter(grant -> grant.cell().equals(cell))
                .sorted(Comparator.comparing(grant -> grant.radio().toString()))
                .flatMap(grant -> {
                    List<RadioDemand.Request> wishes = Stream.ofNullable(demands.get(grant.radio()))
                            .flatMap(demand -> demand.requests().stream())
                            .filter(wish -> principal.sees(wish.application()))
                            .toList();
                    if (!principal.seesAll() && wishes.isEmpty()) return Stream.empty();
                    return Stream.of(new Radio(
                            grant.radio().subscriber().toString(),
                            grant.radio().port(),
                            EndpointView.of(grant.radio(), settings, principal).name(),
                            principal.seesAll()
                                    ? grant.wantedS()
                                    : wishes.get(0).intervalS(),
                            grant.grantedS(),
                            wishes.stream()
                                    .mapToInt(RadioDemand.Request::accuracyM)
                                    .filter(metres -> metres > 0)
                                    .min()
                                    .orElse(0),
                            grant.distance().grantedM(),
                            Words.of(grant.distance().support()),
                            grant.commandedS() == grant.grantedS()
                                    && grant.distance().commandedM()
                                            == grant.distance().grantedM(),
                            grant.tooOften(),
                            wishes.stream()
                                    .map(RadioDemand.Request::application)
                                    .toList()));
                })
                .toList();
    }

    private static double rounded(double rate) {
        return PositionView.rounded(rate, 3).doubleValue();
    }
}
