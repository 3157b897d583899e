package dataswitch.node.study;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.air.CellScheduler;
import dataswitch.actors.air.RadioDemand;
import dataswitch.actors.location.GrantedInterval;
import dataswitch.config.location.AirShare;
import dataswitch.config.location.CellSettings;
import dataswitch.loadtest.cell.Agency;
import dataswitch.loadtest.cell.ReportScheduler;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.lip.LipHandler;
import dataswitch.protocol.location.Reading;
import dataswitch.protocol.tetra.Pi;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Connects the node's real scheduler and LIP codec, with their defaults, to simulated radios. */
public final class CellSchedulerAdapter implements ReportScheduler {
    private final LipHandler lip = new LipHandler();
    private final Map<Address, GrantedInterval> grants = new HashMap<>();
    private final CellScheduler scheduler;

    public CellSchedulerAdapter(List<Agency> agencies, double budget, BiConsumer<Integer, Bytes> downlink) {
        scheduler = new CellScheduler(
                CellSettings.withDefaults("simulated", budget),
                command -> downlink.accept(((TetraAddress) command.radio().subscriber()).ssi(), command.pdu()),
                grant -> grants.put(grant.radio(), grant),
                0);
        Map<Address, RadioDemand> demands = new LinkedHashMap<>();
        for (Agency agency : agencies) {
            RadioDemand.IntervalRequest wish = new RadioDemand.IntervalRequest(
                    agency.name(), new AirShare(AirShare.DEFAULT.priority(), agency.weight(), 0), agency.intervalS());
            for (int i = 0; i < agency.radios(); i++) {
                demands.put(address(demands.size()), new RadioDemand(List.of(wish), false));
            }
        }
        scheduler.setDemand(demands, radio -> Optional.empty(), 0);
    }

    private static Address address(int radio) {
        return new Address(TetraAddress.of(radio), Pi.LIP);
    }

    @Override
    public void onReport(int radio, Bytes report, long nowMs) {
        scheduler.onUplink(1);
        if (lip.read(report, Instant.ofEpochMilli(nowMs)) instanceof Reading.Reports reports) {
            reports.all().forEach(it -> scheduler.onReport(address(radio), it.reason(), nowMs));
        }
    }

    @Override
    public long advance(long nowMs) {
        return scheduler.advance(nowMs);
    }

    @Override
    public int grantedS(int radio) {
        return requireNonNull(grants.get(address(radio))).grantedS();
    }
}
