package dataswitch.actors.air;

import dataswitch.actors.location.Estimate;
import dataswitch.actors.location.GrantedInterval;
import dataswitch.actors.location.LocationEvent;
import dataswitch.actors.location.Timeliness;
import dataswitch.protocol.Address;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The quality of the positions that each application gets in one cell, over about ten minutes. */
public final class QualityMeter {
    private static final double AVERAGING_S = 600;

    /** The weight of a radio's newest report in its success rate. */
    private static final double NEWEST = 0.1;

    /**
     * The quality of one report.
     *
     * @param errorM how far the new fix is from the previous fix
     * @param estimateErrorM how far the new fix is from the estimate for that moment
     */
    public record Sample(
            List<String> applications,
            Optional<Timeliness> timeliness,
            OptionalDouble errorM,
            OptionalDouble estimateErrorM) {}

    private static final class Totals {
        final Map<Timeliness, RecentRate> classes = new EnumMap<>(Timeliness.class);
        final RecentRate legs = new RecentRate(AVERAGING_S);
        final RecentRate errorM = new RecentRate(AVERAGING_S);
        final RecentRate estimateErrorM = new RecentRate(AVERAGING_S);

        double mean(RecentRate metres) {
            return legs.count() == 0 ? 0 : metres.count() / legs.count();
        }
    }

    private final Map<String, Totals> byApplication = new HashMap<>();
    private final Map<Address, Double> successByRadio = new HashMap<>();

    Sample add(ScheduledRadio radio, ScheduledRadio.Finding finding, GrantedInterval grant) {
        Optional<Timeliness> timeliness =
                finding.dueRatio().stream().mapToObj(Timeliness::of).findAny();
        Motion.Leg leg = finding.leg();
        Sample sample = new Sample(
                radio.demand().requests().stream()
                        .map(RadioDemand.Request::application)
                        .toList(),
                timeliness,
                leg == null ? OptionalDouble.empty() : OptionalDouble.of(leg.metres()),
                leg == null
                        ? OptionalDouble.empty()
                        : OptionalDouble.of(Estimate.of(leg.from(), leg.durationMs(), Optional.of(grant))
                                .position()
                                .metresTo(leg.to().position())));
        timeliness.ifPresent(it -> successByRadio.put(
                radio.address(),
                (1 - NEWEST) * successByRadio.getOrDefault(radio.address(), 1.0) + (it.isSuccess() ? NEWEST : 0)));
        for (String application : sample.applications) {
            Totals totals = byApplication.computeIfAbsent(application, key -> new Totals());
            timeliness.ifPresent(it -> totals.classes
                    .computeIfAbsent(it, key -> new RecentRate(AVERAGING_S))
                    .add(1));
            sample.errorM.ifPresent(metres -> {
                totals.legs.add(1);
                totals.errorM.add(metres);
                totals.estimateErrorM.add(sample.estimateErrorM.orElseThrow());
            });
        }
        return sample;
    }

    void age(double passedS) {
        byApplication
                .values()
                .forEach(totals -> Stream.concat(
                                totals.classes.values().stream(),
                                Stream.of(totals.legs, totals.errorM, totals.estimateErrorM))
                        .forEach(rate -> rate.age(passedS)));
    }

    void remove(Address radio) {
        successByRadio.remove(radio);
    }

    /** Returns the quality of each application that has demand in the cell. A silent radio is the worst there is. */
    List<LocationEvent.Quality> of(String cell, Collection<ScheduledRadio> radios, long nowMs) {
        ToDoubleFunction<ScheduledRadio> success =
                radio -> radio.isSilent(nowMs) ? 0 : successByRadio.getOrDefault(radio.address(), 1.0);
        Map<String, ScheduledRadio> worst = new TreeMap<>();
        for (ScheduledRadio radio : radios) {
            radio.demand()
                    .requests()
                    .forEach(request -> worst.merge(
                            request.application(),
                            radio,
                            (known, other) ->
                                    success.applyAsDouble(other) < success.applyAsDouble(known) ? other : known));
        }
        byApplication.keySet().retainAll(worst.keySet());
        List<LocationEvent.Quality> all = new ArrayList<>();
        worst.forEach((application, radio) -> {
            Totals totals = byApplication.getOrDefault(application, new Totals());
            double worstSuccess = success.applyAsDouble(radio);
            all.add(new LocationEvent.Quality(
                    cell,
                    application,
                    shares(totals),
                    worstSuccess < 0.995 ? Optional.of(radio.address()) : Optional.empty(),
                    worstSuccess,
                    totals.mean(totals.errorM),
                    totals.mean(totals.estimateErrorM)));
        });
        return all;
    }

    /** Reports that have mostly aged away say nothing of the present. */
    private static Map<Timeliness, Double> shares(Totals totals) {
        double reports =
                totals.classes.values().stream().mapToDouble(RecentRate::count).sum();
        if (reports < 0.1) return Map.of();
        Map<Timeliness, Double> shares = new EnumMap<>(Timeliness.class);
        for (Timeliness timeliness : Timeliness.values()) {
            RecentRate rate = totals.classes.get(timeliness);
            shares.put(timeliness, rate == null ? 0 : rate.count() / reports);
        }
        return shares;
    }
}
