package dataswitch.node.study;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.air.CellScheduler;
import dataswitch.actors.air.RadioDemand;
import dataswitch.actors.location.Estimate;
import dataswitch.actors.location.GrantedInterval;
import dataswitch.config.location.AirShare;
import dataswitch.config.location.CellSettings;
import dataswitch.loadtest.cell.Agency;
import dataswitch.loadtest.cell.ReportScheduler;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.lip.LipHandler;
import dataswitch.protocol.lip.TriggerAnswer;
import dataswitch.protocol.location.Fix;
import dataswitch.protocol.location.LocationReport;
import dataswitch.protocol.location.Reading;
import dataswitch.protocol.tetra.Pi;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Connects the node's real scheduler, LIP codec and estimates, with their defaults, to simulated radios. */
public final class CellSchedulerAdapter implements ReportScheduler {
    private static final Address GROUP = new Address(TetraAddress.BROADCAST, Pi.LIP);

    /** The simulation starts at 0, and a node's clock does not. */
    private static final long EPOCH_MS = 1_800_000_000_000L;

    private record LastFix(Fix fix, long timeMs) {}

    private final LipHandler lip = new LipHandler();
    private final Map<Address, GrantedInterval> grants = new HashMap<>();
    private final Map<Integer, LastFix> lastFixes = new HashMap<>();
    private final CellScheduler scheduler;

    public CellSchedulerAdapter(List<Agency> agencies, double budget, BiConsumer<Integer, Bytes> downlink) {
        this(agencies, CellSettings.withDefaults("simulated", budget), false, downlink);
    }

    CellSchedulerAdapter(
            List<Agency> agencies, CellSettings cell, boolean hasGroup, BiConsumer<Integer, Bytes> downlink) {
        scheduler = new CellScheduler(
                cell,
                command -> downlink.accept(
                        command.radio().equals(GROUP)
                                ? ALL_RADIOS
                                : ((TetraAddress) command.radio().subscriber()).ssi(),
                        command.pdu()),
                grant -> grants.put(grant.radio(), grant),
                EPOCH_MS);
        Map<Address, RadioDemand> demands = new LinkedHashMap<>();
        for (Agency agency : agencies) {
            RadioDemand.Request request = new RadioDemand.Request(
                    agency.name(),
                    new AirShare(AirShare.DEFAULT.priority(), agency.weight(), 0),
                    agency.accuracyM() == 0 ? agency.intervalS() : 0,
                    agency.accuracyM());
            RadioDemand demand =
                    new RadioDemand(List.of(request), false, hasGroup ? Optional.of(GROUP) : Optional.empty());
            for (int i = 0; i < agency.radios(); i++) demands.put(address(demands.size()), demand);
        }
        scheduler.setDemand(demands, radio -> Optional.empty(), EPOCH_MS);
    }

    private static Address address(int radio) {
        return new Address(TetraAddress.of(radio), Pi.LIP);
    }

    @Override
    public void onMessage(int radio, Bytes pdu, long nowMs) {
        scheduler.onUplink(1);
        TriggerAnswer.of(pdu).ifPresent(answer -> scheduler.onAnswer(address(radio), answer == TriggerAnswer.ACCEPTED));
        if (!(lip.read(pdu, Instant.ofEpochMilli(EPOCH_MS + nowMs)) instanceof Reading.Reports reports)) return;
        for (LocationReport report : reports.all()) {
            report.fix().ifPresent(fix -> lastFixes.put(radio, new LastFix(fix, nowMs)));
            scheduler.onReport(address(radio), report.reason(), report.fix(), EPOCH_MS + nowMs);
        }
    }

    @Override
    public void onOtherMessage() {
        scheduler.onUplink(1);
    }

    @Override
    public long advance(long nowMs) {
        return scheduler.advance(EPOCH_MS + nowMs) - EPOCH_MS;
    }

    @Override
    public int grantedS(int radio) {
        return requireNonNull(grants.get(address(radio))).grantedS();
    }

    @Override
    public Optional<Shown> shown(int radio, long nowMs) {
        return Optional.ofNullable(lastFixes.get(radio))
                .map(last ->
                        Estimate.of(last.fix, nowMs - last.timeMs, Optional.ofNullable(grants.get(address(radio)))))
                .map(estimate -> new Shown(estimate.position(), estimate.uncertaintyM()));
    }
}
