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
import dataswitch.protocol.air.ControlChannel;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The loads and granted intervals of the cells. A caller who sees one application gets that application's part of each
 * cell, and no totals.
 */
record CellRoutes(LocationServer server) {
    private static final int CURVE_END = 40;

    /** One application's part of a cell. The rates are in reports a second. */
    private record Share(String application, int priority, int radios, double wanted, double granted) {}

    private record Radio(
            String radio,
            int gateway,
            @Nullable String name,
            int wantedIntervalS,
            int grantedIntervalS,
            boolean told,
            boolean tooOften,
            List<String> askedBy) {}

    private record Cell(
            String name,
            boolean dryRun,
            double budget,
            BigDecimal wanted,
            BigDecimal granted,
            @Nullable BigDecimal seen,
            @Nullable BigDecimal other,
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
                    List<Share> shares = shares(demands, principal);
                    if (!principal.seesAll() && shares.isEmpty()) return Stream.empty();
                    LocationEvent.CellLoad load = state.load();
                    boolean all = principal.seesAll();
                    return Stream.of(new Cell(
                            name,
                            state.cell().dryRun(),
                            state.cell().budget(),
                            PositionView.rounded(all ? load.wanted() : shares.get(0).wanted, 3),
                            PositionView.rounded(all ? load.granted() : shares.get(0).granted, 3),
                            all ? PositionView.rounded(load.seen(), 3) : null,
                            all ? PositionView.rounded(load.other(), 3) : null,
                            shares,
                            withRadios ? radios(name, demands, principal) : null));
                });
    }

    /** A radio that two applications track counts for both, because one report serves both. */
    private List<Share> shares(Map<Address, RadioDemand> demands, Principal principal) {
        Map<String, Share> shares = new TreeMap<>();
        demands.forEach((radio, demand) -> demand.requests().stream()
                .filter(wish -> principal.sees(wish.application()))
                .forEach(wish -> {
                    int grantedS = server.air()
                            .grant(radio)
                            .map(GrantedInterval::grantedS)
                            .orElse(0);
                    shares.merge(
                            wish.application(),
                            new Share(
                                    wish.application(),
                                    wish.share().priority(),
                                    1,
                                    1.0 / wish.intervalS(),
                                    grantedS == 0 ? 0 : 1.0 / Math.max(grantedS, wish.intervalS())),
                            (sum, one) -> new Share(
                                    sum.application,
                                    sum.priority,
                                    sum.radios + 1,
                                    sum.wanted + one.wanted,
                                    sum.granted + one.granted));
                }));
        return shares.values().stream()
                .map(it -> new Share(it.application, it.priority, it.radios, rounded(it.wanted), rounded(it.granted)))
                .toList();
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
                            grant.commandedS() == grant.grantedS(),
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
